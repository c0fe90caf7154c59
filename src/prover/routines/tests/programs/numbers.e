-- Loops and recursions over integers.

function power (b, n: INTEGER): INTEGER = if n <= 0 then 1 else b * power (b, n - 1) end variant n end
function factorial (n: INTEGER): INTEGER = if n <= 0 then 1 else n * factorial (n - 1) end variant n end
function sum_to (n: INTEGER): INTEGER = if n <= 0 then 0 else n + sum_to (n - 1) end variant n end
function gcd (a, b: INTEGER): INTEGER = if a <= 0 or b <= 0 or a = b then a elseif a > b then gcd (a - b, b) else gcd (a, b - a) end variant a + b end
function digits (n: INTEGER): INTEGER = if n <= 0 then 0 else n \\ 10 + digits (n // 10) end variant n end
function fib (n: INTEGER): INTEGER = if n <= 1 then n else fib (n - 1) + fib (n - 2) end variant n end

theorem slow_power (b, n: INTEGER) require n >= 0 local i, p: INTEGER
    do from p := 1 invariant 0 <= i and i <= n and p = power (b, i) until i = n loop p := p * b ; i := i + 1 variant n - i end
    ensure p = power (b, n) end
theorem power_down (b, n: INTEGER) require n >= 0 local p: INTEGER
    do from p := 1 invariant n >= 0 ; p * power (b, n) until n = 0 loop p := p * b ; n := n - 1 variant n end
    ensure p = power (b, old n) end
theorem factorial_down (n: INTEGER) require n >= 0 local f: INTEGER
    do from f := 1 invariant n >= 0 ; f * factorial (n) = factorial (old n) until n = 0 loop f := f * n ; n := n - 1 variant n end
    ensure f = factorial (old n) end
theorem russian (a, b: INTEGER) require b >= 0 local p: INTEGER
    do from invariant b >= 0 ; p + a * b until b = 0 loop
        if b \\ 2 = 1 then p := p + a end ; a := 2 * a ; b := b // 2 variant b end
    ensure p = old a * old b end
theorem sqrt_odd (n: INTEGER) require n >= 0 local r, s, t: INTEGER
    do from s := 1 ; t := 1 invariant r >= 0 and r * r <= n and t = 2 * r + 1 and s = (r + 1) * (r + 1)
       until s > n loop r := r + 1 ; t := t + 2 ; s := s + t variant n - s end
    ensure r * r <= n and n < (r + 1) * (r + 1) end
theorem sqrt_bisect (n: INTEGER) require n >= 0 local lo, hi, m: INTEGER
    do from hi := n + 1 invariant 0 <= lo and lo < hi and lo * lo <= n and n < hi * hi
       until hi = lo + 1 loop m := (lo + hi) // 2 ; if m * m <= n then lo := m else hi := m end variant hi - lo end
    ensure lo * lo <= n and n < (lo + 1) * (lo + 1) end
theorem sqrt_linear_variant (n: INTEGER) require n >= 0 local r: INTEGER
    do from invariant r >= 0 and r * r <= n until (r + 1) * (r + 1) > n loop r := r + 1 variant n - r end
    ensure r * r <= n end
theorem cubes (n: INTEGER) require n >= 0 local i, x, y, z: INTEGER
    do from y := 1 ; z := 6 invariant i <= n and x = i * i * i and y = 3 * i * i + 3 * i + 1 and z = 6 * i + 6
       until i = n loop i := i + 1 ; x := x + y ; y := y + z ; z := z + 6 variant n - i end
    ensure x = n * n * n end
theorem squares (n: INTEGER) require n >= 0 local i, s: INTEGER
    do from invariant i <= n and 6 * s = i * (i + 1) * (2 * i + 1) until i = n loop i := i + 1 ; s := s + i * i variant n - i end
    ensure s = n * (n + 1) * (2 * n + 1) // 6 end
theorem gauss (n: INTEGER) require n >= 0 local i, s: INTEGER
    do from invariant 0 <= i and i <= n and s = i * (i + 1) // 2 until i = n loop i := i + 1 ; s := s + i variant n - i end
    ensure s = n * (n + 1) // 2 end
theorem division (n, d: INTEGER) require n >= 0 and d > 0 local q, r: INTEGER
    do from r := n invariant n = q * d + r and r >= 0 until r < d loop r := r - d ; q := q + 1 variant r end
    ensure q = n // d and r = n \\ d end
theorem subtractive_gcd (a, b: INTEGER) require a > 0 and b > 0
    do from invariant a > 0 and b > 0 ; gcd (a, b) until a = b loop if a > b then a := a - b else b := b - a end variant a + b end
    ensure a = gcd (old a, old b) end
theorem digit_sum (n: INTEGER) require n >= 0 local s: INTEGER
    do from invariant n >= 0 ; s + digits (n) until n = 0 loop s := s + n \\ 10 ; n := n // 10 variant n end
    ensure s = digits (old n) end
theorem log2 (n: INTEGER) require n >= 1 local k, p: INTEGER
    do from p := 1 invariant k >= 0 and p = power (2, k) and 1 <= p and p <= n until 2 * p > n loop p := 2 * p ; k := k + 1 variant n - p end
    ensure power (2, k) <= n and n < power (2, k + 1) end
theorem prime (n: INTEGER) require n >= 2 local d: INTEGER
    do from d := 2 invariant 2 <= d and d <= n , ∀ k: 2 .. d - 1 | n \\ k /= 0 until n \\ d = 0 loop d := d + 1 variant n - d end
    ensure (d = n) = (∀ k: 2 .. n - 1 | n \\ k /= 0) end
theorem factorial_by_adding (n: INTEGER) require n >= 0 local i, j, f, g: INTEGER
    do from f := 1 invariant 0 <= i and i <= n and f = factorial (i) until i = n loop
          from j := 0 ; g := f invariant j <= i and f = (j + 1) * g until j = i loop f := f + g ; j := j + 1 variant i - j end
          i := i + 1 variant n - i end
    ensure f = factorial (n) end
theorem binary_division (n, d: INTEGER) require n >= 0 and d > 0 local q, r, a, b: INTEGER
    do from r := n invariant n = q * d + r and r >= 0 until r < d loop
          from a := 1 ; b := d invariant b = a * d and b <= r and b > 0 until 2 * b > r loop a := 2 * a ; b := 2 * b variant r - b end
          r := r - b ; q := q + a variant r end
    ensure n = q * d + r and 0 <= r and r < d end
theorem parity (n: INTEGER) require n >= 0
    do from invariant n >= 0 ; n \\ 2 until n < 2 loop n := n - 2 variant n end ensure n = old n \\ 2 end
theorem flag_loop (n: INTEGER) require n >= 0 local i: INTEGER; e: BOOLEAN
    do from e := True invariant 0 <= i and i <= n , e = (i \\ 2 = 0) until i = n loop e := not e ; i := i + 1 variant n - i end ensure e = (n \\ 2 = 0) end

class M feature
    calls: INTEGER
    fact (n: INTEGER): INTEGER require n >= 0 variant n
        do if n = 0 then Result := 1 else Result := fact (n - 1) ; Result := n * Result end
        ensure Result = factorial (n) and Result >= 1 end
    fibonacci (n: INTEGER): INTEGER require n >= 0 variant n local a, b: INTEGER
        do if n < 2 then Result := n else a := fibonacci (n - 1) ; b := fibonacci (n - 2) ; Result := a + b end
        ensure Result = fib (n) end
    hanoi (n: INTEGER) require n >= 0 variant n
        do if n > 0 then hanoi (n - 1) ; calls := calls + 1 ; hanoi (n - 1) end
        ensure calls = old calls + power (2, n) - 1 end
    ninety_one (n: INTEGER): INTEGER variant 101 - n
        do if n > 100 then Result := n - 10 else Result := ninety_one (n + 11) ; Result := ninety_one (Result) end
        ensure Result = if n > 100 then n - 10 else 91 end end
    times (a, b: INTEGER): INTEGER require b >= 0 variant b
        do if b > 0 then Result := times (2 * a, b // 2) ; if b \\ 2 = 1 then Result := Result + a end end
        ensure Result = a * b end
    power_law (b, n: INTEGER) require n >= 0 variant n
        do if n > 0 then power_law (b, n - 1) end ensure power (b, 2 * n) = power (b * b, n) end
    fast_power (x, m: INTEGER): INTEGER require m >= 0 local b, n: INTEGER
        do from Result := 1 ; b := x ; n := m invariant n >= 0 ; Result * power (b, n) until n = 0 loop
            if n \\ 2 = 1 then Result := Result * b ; n := n - 1 else power_law (b, n // 2) ; b := b * b ; n := n // 2 end variant n end
        ensure Result = power (x, m) end
end

class ACCOUNT feature
    balance: INTEGER
    deposit (n: INTEGER) require n >= 0 do balance := balance + n ensure balance = old balance + n end
    withdraw (n: INTEGER) require 0 <= n and n <= balance do balance := balance - n ensure balance = old balance - n end
    transfer (to: ACCOUNT; n: INTEGER) require to /= Void and to /= Current and 0 <= n and n <= balance
        do withdraw (n) ; to.deposit (n) ensure balance = old balance - n and to.balance = old to.balance + n end
    drain (to: ACCOUNT) require to /= Void and to /= Current and balance >= 0
        do from invariant balance >= 0 ; balance + to.balance until balance = 0 loop transfer (to, 1) variant balance end
        ensure to.balance = old (balance + to.balance) end
    -- expect ACCOUNT.wrong_transfer: refuted
    wrong_transfer (to: ACCOUNT; n: INTEGER) require to /= Void and 0 <= n and n <= balance
        do withdraw (n) ; to.deposit (n) ensure balance = old balance - n end
end

-- expect wrong_late: refuted
theorem wrong_late (n: INTEGER) require n >= 0 local i, s: INTEGER
    do from invariant i <= n and s = i until i = n loop i := i + 1 ; if i /= 50 then s := s + 1 end variant n - i end ensure s = n end

-- expect wrong_large: refuted
theorem wrong_large (n: INTEGER) require n >= 1000 local i: INTEGER
    do from invariant i <= n until i >= n loop i := i + 2 variant n - i end ensure i = n end
