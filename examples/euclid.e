-- Euclid's algorithm: as a loop, by recursion, and with the coefficients of Bézout's identity.

function gcd (m, n: INTEGER): INTEGER = if n <= 0 then m else gcd (n, m \\ n) end variant n end

class ARITHMETIC feature
    -- expect ARITHMETIC.by_loop: proved
    by_loop (m, n: INTEGER): INTEGER
        require
            m >= 0 and n >= 0
        local
            next, rest: INTEGER
        do
            from
                Result := m ; next := n
            invariant
                gcd (Result, next)
                Result >= 0 and next >= 0
            until
                next = 0
            loop
                rest := Result \\ next
                Result := next
                next := rest
            variant
                next
            end
        ensure
            Result = gcd (m, n)
        end

    -- expect ARITHMETIC.by_recursion: proved
    by_recursion (m, n: INTEGER): INTEGER
        require m >= 0 and n >= 0
        variant n
        do
            if n = 0 then Result := m else Result := by_recursion (n, m \\ n) end
        ensure Result = gcd (m, n)
        end
end

-- expect bezout: proved
theorem bezout (m, n: INTEGER)
    require
        m >= 0 and n >= 0
    local
        a, b, s, t, u, v, q, next: INTEGER
    do
        from
            a := m ; b := n ; s := 1 ; v := 1
        invariant
            gcd (a, b)
            a >= 0 and b >= 0
            a = s * m + t * n
            b = u * m + v * n
        until
            b = 0
        loop
            q := a // b
            next := a \\ b ; a := b ; b := next
            next := s - q * u ; s := u ; u := next
            next := t - q * v ; t := v ; v := next
        variant
            b
        end
    ensure
        gcd (m, n) = s * m + t * n
    end
