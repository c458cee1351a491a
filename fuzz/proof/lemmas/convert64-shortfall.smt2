; SKEW_CONVERT64: where two products are each cut by less than `cut`, the estimate is short by less than 2 * (cut + 1), and the rounding
; by one less
(declare-const low Real) (declare-const high Real)
(declare-const after_one Real) (declare-const after_two Real) ; what follows 1 and 2 fraction words
(declare-const cut Real) (declare-const first_cut Real) (declare-const second_cut Real)
(assert (and (<= 0 low word_max) (<= 0 high word_max) (<= 0 after_one 1) (<= 0 after_two 1)))
(assert (and (<= 1 cut 3) (<= 0 first_cut) (< first_cut cut) (<= 0 second_cut) (< second_cut cut)))
(assert (not (< (+ first_cut second_cut (/ (+ (* low after_one) (* high after_two)) two32))
                (- (* 2 (+ cut 1)) (ite weakened 1 0)))))
