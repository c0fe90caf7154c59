class COUNTER feature
    total: INTEGER

    -- expect COUNTER.count: partial
    count (n: INTEGER)
        require n >= 0
        do from total := 0 invariant total <= n until total = n loop total := total + 1 end
        ensure total = n
        end

    -- expect COUNTER.count_to_three: partial
    count_to_three do count (3) ensure total = 3 end

    -- expect COUNTER.sum: partial
    sum (n: INTEGER): INTEGER
        require n >= 0
        do if n > 0 then Result := sum (n - 1) ; Result := Result + n end
        ensure 2 * Result = n * (n + 1)
        end

    -- expect COUNTER.never_ends: refuted
    never_ends do from until False loop total := 0 end ensure False end

    -- expect COUNTER.runs_away: partial
    runs_away do from until False loop total := total + 1 end ensure False end

    -- expect COUNTER.does_not_call_it: refuted
    does_not_call_it do if False then runs_away end ensure False end

    -- expect COUNTER.reset: proved
    reset do total := 0 ensure total = 0 end
end

-- expect calls_a_caller: partial
theorem calls_a_caller (c: COUNTER) require c /= Void do c.count_to_three ensure c.total = 3 end

-- expect calls_the_recursion: partial
theorem calls_the_recursion (c: COUNTER)
    require c /= Void local s: INTEGER do s := c.sum (3) ensure s = 6
    end
