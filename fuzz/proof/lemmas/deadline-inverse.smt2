; skew_clock_deadline: the inverse is never too high, and is right to 29 bits
; only 1 taken off the quotient
(declare-const top Real) (declare-const ratio Real) (declare-const quotient Real)
(define-const two63 Real (/ two64 2))
(assert (and (<= (/ two32 2) top word_max) (<= top ratio (+ top 1))))
(assert (and (<= (* quotient top) (- two63 1)) (< (- two63 1) (* (+ quotient 2) top)))) ; it may be one short
(define-const product Real (* (- quotient (ite weakened 1 2)) ratio))
(assert (not (<= (- two63 (* 4 two32)) product two63)))
