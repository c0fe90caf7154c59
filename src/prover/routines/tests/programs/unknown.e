function endless (n: INTEGER): INTEGER = endless (n) + 1 variant n end

-- expect endless_function: unknown
theorem endless_function ensure endless (0) = endless (0) + 1 end

-- expect says_nothing_of_the_sum: unknown
theorem says_nothing_of_the_sum (n: INTEGER)
    require n >= 0
    local i, sum: INTEGER
    do from invariant i <= n until i = n loop i := i + 1 ; sum := sum + 2 variant n - i end
    ensure sum = 2 * n
    end

-- expect forgets_a_bound: unknown
theorem forgets_a_bound (n: INTEGER)
    require n >= 0
    local i: INTEGER
    do from until i = n loop i := i + 1 variant n - i end
    end

class A feature
    k: INTEGER

    -- expect A.unsure: unknown
    unsure (n: INTEGER)
        require n >= 0
        do from k := 0 until k = n loop k := k + 1 variant n - k end
        end

    -- expect A.caller: unknown
    caller do k := 1 ; unsure (3) end

    -- expect A.modest: proved
    modest do from k := 0 until k >= 3 loop k := k + 1 variant 3 - k end ensure k >= 3 end

    -- expect A.wants_more: unknown
    wants_more do modest ensure k = 3 end
end
