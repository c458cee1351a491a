; Cortex-M0: three 16-bit products fall short of a product's upper word, with its fraction, by less than 3
; by less than 2
(declare-const bottom Real) ; the product of the low halves
(declare-const first_cut Real) (declare-const second_cut Real) ; the low halves of the middle products
(assert (and (<= 0 bottom (* 65535 65535)) (<= 0 first_cut 65535) (<= 0 second_cut 65535)))
(assert (not (< (+ bottom (* 65536 (+ first_cut second_cut))) (* (ite weakened 2 3) two32))))
