; SKEW_CONVERT64_UPTO: a fraction and a bias that are rounded up are exact while their excess at max_ticks is below 1/a
; one tick beyond the bound
(declare-const scale Real) ; 2 to the number of fraction bits
(declare-const a Real) (declare-const rest Real) (declare-const offset Real) ; rest = D mod A
(declare-const m Real) (declare-const excess Real) (declare-const bias Real) (declare-const bias_excess Real)
(declare-const ticks Real) (declare-const max_ticks Real) (declare-const q Real) (declare-const r Real)
(assert (and (<= 1 a) (<= 1 scale) (<= 0 ticks (+ max_ticks (ite weakened 1 0)))))
(assert (and (= (* m a) (+ (* rest scale) excess)) (<= 0 excess)))
(assert (and (= (* bias a) (+ (* offset scale) bias_excess)) (<= 0 bias_excess)))
(assert (< (+ (* max_ticks excess) bias_excess) scale))
(assert (and (= (+ (* ticks rest) offset) (+ (* q a) r)) (<= 0 r (- a 1))))
(assert (not (truncates_to (+ (* ticks m) bias) scale q)))
