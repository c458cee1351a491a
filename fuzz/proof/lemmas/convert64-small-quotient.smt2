; SKEW_CONVERT64: the top 8 bits of a give a quotient below 16, or one less
; a quotient below 256
(declare-const a Real) (declare-const remainder Real) ; both shifted down, with their fractions
(declare-const a_cut Real) (declare-const remainder_cut Real) (declare-const m Real)
(assert (and (<= 128 a_cut 255) (<= a_cut a (+ a_cut 1))))
(assert (and (<= 0 remainder_cut remainder (+ remainder_cut 1)) (<= remainder (* (ite weakened 256 16) a))))
(assert (truncates_to 65536 (+ a_cut 1) m))
(define-const guess Real (/ (* remainder_cut m) 65536))
(assert (not (<= (* guess a) remainder (* (+ guess 1) a))))
