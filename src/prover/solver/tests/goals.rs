//! True and false goals of each theory.

use super::decides;

#[test]
fn logic_and_equality() {
    decides(
        "
        + True
        - False
        + p or not p
        + p & not p ⊢ False
        + p ⊢ p
        + ((p implies q) implies p) implies p
        + (p = q) = (q = p)
        + (if p then q else r end) = (p and q or not p and r)
        - p or q ⊢ p
        + x = x
        + x = y & y = z ⊢ z = x
        + x = y ⊢ x.a.b = y.a.b
        + x.a.a.a = x & x.a.a.a.a.a = x ⊢ x.a = x
        - x.a.a = x ⊢ x.a = x
        + x = Void ⊢ x.a = Void and x.item = 0
        + p = q ⊢ <p, (not p)> = <q, (not q)>
        + <(x = y)> = <(y = x)>
        + x /= Void ⊢ (x.set_a (y)) ; x.a = y
        - (x.set_a (y)) ; x.a = y
        + z /= x ⊢ (x.set_a (y)) ; z.a = z.a
        + (if p then x.set_a (y) else x.set_a (z) end) ; (x = Void or x.a = y or x.a = z)
        ",
    );
}

#[test]
fn integers() {
    decides(
        "
        + x = y ⊢ x.item + 1 > y.item
        + i <= j & j <= i ⊢ twice (i) = twice (j)
        + twice (i + 1) = twice (1 + i)
        + <i + j> = <j + i>
        + i ∈ g & j = i + 0 ⊢ j ∈ g
        - i ∈ g ⊢ j ∈ g
        - i > 1000000000000000000000 ⊢ i < 0
        + (if i > j then i else j end) >= i
        + x.item < y.item ⊢ x /= y
        ",
    );
}

#[test]
fn walks() {
    decides(
        "
        + x /= Void ⊢ x ∈ x.∫a
        + x.⊗a ⊢ x.a.⊗a and x ≢ x.a.∫a
        - x ≢ x.a.∫a ⊢ x.⊗a
        + y ∈ x.∫a & z ∈ y.∫a ⊢ z ∈ x.∫a
        + y ∈ x.∫a & z ∈ x.∫a ⊢ y ∈ z.∫a or z ∈ y.∫a
        + x /= Void & x.a.a = x ⊢ not x.⊗a
        + x.∫a ≢ y.∫a ⊢ x.a.∫a ≢ y.a.∫a
        - x ≢ y.∫a ⊢ x.∫a ≢ y.∫a
        + x.⊗a & y.⊗a & x.∫a ≢ y.∫a ⊢ (x.set_a (y)) ; x.⊗a
        - x.⊗a & y.⊗a ⊢ (x.set_a (y)) ; x.⊗a
        - x.⊗a ⊢ x.a^9 = Void
        + x.⊗a & y.⊗a & x.∫a ≢ y.∫a & x /= Void ⊢ (z := x ; x := x.a ; z.set_a (y) ; y := z) ; (x.⊗a and y.⊗a and x.∫a ≢ y.∫a)
        ",
    );
}

#[test]
fn equations_between_lists() {
    decides(
        "
        + x /= Void & x.⊗a ⊢ x.∫a = <x> + x.a.∫a
        - x /= Void ⊢ x.∫a = <x> + x.a.∫a
        + x /= Void & x.a = x ⊢ x.∫a = <x>
        + x.∫a = y.∫b ⊢ x = y
        + x.∫a = <y, z> ⊢ x = y and x.a = z
        + x.∫a = y.∫a + z.∫a & y /= Void ⊢ z = Void
        + x.⊗a & y.⊗a & x.∫a ≢ y.∫a & x /= Void & e = -y.∫a + x.∫a ⊢ (z := x ; x := x.a ; z.set_a (y) ; y := z) ; (-y.∫a + x.∫a) = e
        - x.⊗a & y.⊗a & x /= Void & e = -y.∫a + x.∫a ⊢ (z := x ; x := x.a ; z.set_a (y) ; y := z) ; (-y.∫a + x.∫a) = e
        + x = Void & -y.∫a + x.∫a = -x.∫a + z.∫b ⊢ y.∫a = -z.∫b
        + x.⊗a & y.⊗a & x.∫a ≢ y.∫a & z ∈ x.∫a & z.a = Void ⊢ (z.set_a (y)) ; x.∫a = x.∫a + y.∫a
        + z ∈ x.∫a & z.a = Void ⊢ (z.set_a (x)) ; x.∫a = x.∫a and not ((z.set_a (x)) ; x.⊗a)
        + x.⊗a & y ∈ x.∫a & z /= Void & z ≢ x.∫a ⊢ (z.set_a (y.a) ; y.set_a (z)) ; y.∫a = <y, z> + y.a.∫a
        + x.∫a = -x.∫a & x.⊗a ⊢ x.a = Void
        - x.∫a + y.∫a = y.∫a + x.∫a
        + x.∫a + y.∫a = y.∫a + x.∫a & x.⊗a & x /= Void & y /= Void ⊢ x = y
        ",
    );
}

#[test]
fn algebra_of_sequences() {
    decides(
        "
        + -(s + t) = -t + -s
        + (e + s) + t = e + (s + t) and -(-s) = s
        + -<x, y, x> + s = <x> + <y, x> + s
        + e + s = e + t ⊢ s = t
        + -s = -t ⊢ s = t
        + <i> + g = <j> + h ⊢ i = j and g = h
        + s + <x> = t + <y> ⊢ x = y
        + s + t = <> ⊢ s = <>
        + s + s = t ⊢ t + s = s + t
        + <x> + s /= s
        + <x, x> /= <x>
        - g = h
        + (g + h).count = h.count + (-g).count
        + x ∈ s ⊢ s.count > 0
        + x ∈ s & y ∈ s & x /= y ⊢ s.count > 1
        + s ≢ t & x ∈ s & x ∈ t ⊢ x = Void
        + s + e ≢ t ⊢ t ≢ -e
        - s.count < 5
        ",
    );
}

#[test]
fn lengths_of_walks() {
    decides(
        "
        + x /= Void & x.⊗a ⊢ x.↓a >= 0 and x.a.↓a = x.↓a - 1
        + x.a.↓a <= x.↓a
        - x /= Void ⊢ x.a.↓a < x.↓a
        + y ∈ x.∫a ⊢ y.↓a <= x.↓a
        + y ∈ x.a.∫a & x.⊗a ⊢ y.↓a < x.↓a
        + x.a.a = x ⊢ x.∫a.count <= 2
        + x.⊗a & x /= Void ⊢ (z := x ; x := x.a ; z.set_a (y)) ; x.↓a < x.↓a
        + x.⊗a & y ∈ x.∫a & z /= Void & z ≢ x.∫a ⊢ (z.set_a (y.a) ; y.set_a (z)) ; x.↓a = x.↓a + 1
        + x.⊗a & y ∈ x.∫a & y.a /= Void ⊢ (y.set_a (y.a.a)) ; x.↓a = x.↓a - 1
        + (∀ c: x.∫a | c ∈ y.∫b) ⊢ x.↓a <= y.↓b
        + x.∫a = -y.∫b ⊢ x.↓a = y.↓b
        - x.∫a.count < 100
        - y ∈ x.∫a & y.↓a = 7 & x.↓a = 20 ⊢ False
        ",
    );
}

#[test]
fn quantifiers_and_steps() {
    decides(
        "
        + (∀ c: x.∫a | c.item > 0) & x.a^2 /= Void ⊢ x.a^2.item > 0
        + (∀ c: x.∫a | c.item > 0) ⊢ ∀ c: x.a.∫a | c.item >= 0
        - (∀ c: x.a.∫a | c.item > 0) ⊢ ∀ c: x.∫a | c.item > 0
        + x /= Void ⊢ ∃ c: x.∫a | c.item = x.item
        + (∃ c: s | c.item = 1) ⊢ not (∀ c: s + t | c.item = 2)
        + ∀ m: 1 .. n | m > 0
        + ∃ m: 1 .. 9 | m * m = 49
        + (∀ m: 0 .. n - 1 | twice (m) > m) & n > 0 ⊢ twice (n - 1) >= n
        - (∀ m: 0 .. n | m /= i) ⊢ i < 0
        + x.a^0 = x and x.a^2 = x.a.a
        + n >= 0 ⊢ x.a^(n + 1) = x.a^n.a
        + n >= 0 ⊢ x.a^(n + 1) = x.a.a^n
        + x.a^n = Void or x.a^n ∈ x.∫a
        + x.⊗a & n > x.↓a ⊢ x.a^n = Void
        + x.⊗a & 0 <= n & n <= x.↓a ⊢ x.a^n /= Void
        + (∀ m: 0 .. x.↓a | x.a^m.item > 0) ⊢ ∀ c: x.∫a | c.item > 0
        + x.⊗a & y ∈ x.∫a & z /= Void & z ≢ x.∫a & (∀ c: x.∫a | ∀ d: c.∫a | c.item <= d.item) & y.item <= z.item & (y.a = Void or z.item <= y.a.item) ⊢ (z.set_a (y.a) ; y.set_a (z)) ; (∀ c: x.∫a | ∀ d: c.∫a | c.item <= d.item)
        + x.⊗a & y ∈ x.∫a & z /= Void & z ≢ x.∫a & (∀ c: x.∫a | c.a = Void or c.item <= c.a.item) & y.item <= z.item & (y.a = Void or z.item <= y.a.item) ⊢ (z.set_a (y.a) ; y.set_a (z)) ; (∀ c: x.∫a | c.a = Void or c.item <= c.a.item)
        + x.⊗a & y ∈ x.∫a & y.a /= Void & z /= Void & z ≢ x.∫a & (∀ c: x.∫a | c.a = Void or c.a.b = c) ⊢ (z.set_a (y.a) ; z.set_b (y) ; y.a.set_b (z) ; y.set_a (z)) ; (∀ c: x.∫a | c.a = Void or c.a.b = c)
        ",
    );
}
