; SKEW_CONVERT64_UPTO: k fraction bits keep the excess that low while (max_ticks + 1) * a <= 2^k
; one bit fewer
(declare-const scale Real) (declare-const a Real) (declare-const max_ticks Real)
(declare-const excess Real) (declare-const bias_excess Real)
(assert (and (<= 1 a) (<= 0 max_ticks) (<= 0 excess (- a 1)) (<= 0 bias_excess (- a 1))))
(assert (<= (* (+ max_ticks 1) a) (ite weakened (* 2 scale) scale)))
(assert (not (< (+ (* max_ticks excess) bias_excess) scale)))
