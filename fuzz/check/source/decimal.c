/* A float constant means the decimal that was written, not the binary number nearest to it. */
#include "terms.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#define MAX_DIGITS 30

bool decimal_read(const char *text, double real, fraction *result) {
    fraction number = {0, 1};
    const bool is_negative = *text == '-';
    int digits = 0, exponent = 0;
    bool is_after_point = false;
    for (text += is_negative;
         digits < MAX_DIGITS && (g_ascii_isdigit(*text) || *text == '.' || *text == '\''); text++) {
        if (g_ascii_isdigit(*text)) {
            number.numerator = number.numerator * 10 + (*text - '0');
            digits += number.numerator != 0;
            exponent -= is_after_point;
        }
        is_after_point |= *text == '.';
    }
    if (*text == 'e' || *text == 'E') {
        const long written = strtol(text + 1, NULL, 10);
        exponent += (int)CLAMP(written, -1000, 1000);
    }
    if (digits + MAX(exponent, 0) > MAX_DIGITS || exponent < -MAX_DIGITS) {
        return false;
    }
    for (int count = abs(exponent); count > 0; count--) {
        number.numerator *= exponent > 0 ? 10 : 1;
        number.denominator *= exponent > 0 ? 1 : 10;
    }
    number.numerator *= is_negative ? -1 : 1;
    *result = fraction_reduced(number);
    return fabs((double)number.numerator / (double)number.denominator - real) <=
           fabs(real) * FLT_EPSILON;
}

bool real_as_decimal(double real, value_type type, fraction *result) {
    /* A short binary fraction, such as 30.517578125 or 0x1p-15, is meant as it is. */
    const double scaled = ldexp(real, 16);
    if (fabs(real) < 0x1p64 && scaled == floor(scaled) &&
        (type.bits == 64 || fabs(scaled) < 0x1p22 || real == floor(real))) {
        *result = fraction_reduced((fraction){(wide)scaled, 1 << 16});
        return true;
    }
    char text[G_ASCII_DTOSTR_BUF_SIZE], format[16];
    for (int digits = 1; isfinite(real) && digits <= DBL_DECIMAL_DIG; digits++) {
        g_snprintf(format, sizeof format, "%%.%dg", digits);
        const double back = g_ascii_strtod(g_ascii_formatd(text, sizeof text, format, real), NULL);
        if (type.bits == 32 ? (float)back == (float)real : back == real) {
            return decimal_read(text, real, result);
        }
    }
    return false;
}
