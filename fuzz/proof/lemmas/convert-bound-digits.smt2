; SKEW_CONVERT64_UPTO: the first digit leaves a remainder from 0 to (cut + 3) * a * 2^low_bits, where its product is cut by less than `cut`
; to (cut + 1) * a * 2^low_bits
(declare-const top Real) (declare-const dropped Real) ; ticks / 2^ticks_shift = top + dropped
(declare-const factor Real) (declare-const lost Real) ; the scaled ratio = factor + lost
(declare-const upper Real) (declare-const cut Real) (declare-const offset Real) ; in units of a * 2^low_bits
(assert (and (<= 0 top word_max) (<= 0 dropped 1) (<= 0 factor word_max) (<= 0 lost 1) (<= 0 offset 1)))
(assert (and (<= 1 cut 3) (<= (* upper two32) (* top factor)) (< (* top factor) (* (+ upper cut) two32))))
(define-const remainder Real (- (+ (/ (* (+ top dropped) (+ factor lost)) two32) offset) upper))
(assert (not (and (<= 0 remainder) (< remainder (+ cut (ite weakened 1 3))))))
