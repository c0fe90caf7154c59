-- Cursors on one list. No invariant speaks of aliasing.

class CELL feature
    item: INTEGER
    right: detachable CELL

    set_item (v: INTEGER) do item := v ensure item = v end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class LIST feature
    first: detachable CELL

    put_last (v: INTEGER): CELL
        require first.⊗right
        local p: CELL
        do
            create Result ; Result.set_item (v)
            if first = Void then first := Result else
                from p := first until p.right = Void loop p := p.right variant p.↓right end
                p.set_right (Result)
            end
        ensure first.∫right = old first.∫right + <Result> and Result.item = v
        end

    put_last_trailing (c: CELL)
        require first.⊗right and c /= Void and c.right = Void and c ≢ first.∫right
        local p, q: CELL
        do
            from p := first until p = Void loop q := p ; p := p.right variant p.↓right end
            if q = Void then first := c else q.set_right (c) end
        ensure first.∫right = old first.∫right + <c>
        end

    remove_last: CELL
        require first /= Void and first.⊗right
        local q: CELL
        do
            from Result := first until Result.right = Void loop q := Result ; Result := Result.right
            variant Result.↓right end
            if q = Void then first := Void else q.set_right (Void) end
        ensure first.∫right + <Result> = old first.∫right
        end

    remove_last_ahead
        require first.right /= Void and first.⊗right
        local p: CELL
        do
            from p := first until p.right.right = Void loop p := p.right variant p.↓right end
            p.set_right (Void)
        ensure first.∫right.count = old first.∫right.count - 1
        end

    remove_first_with (v: INTEGER): CELL
        require first.⊗right
        local q: CELL
        do
            from Result := first
            invariant ∀ c: first.∫right | c ∈ Result.∫right or c.item /= v
            until Result = Void or Result.item = v loop q := Result ; Result := Result.right
            variant Result.↓right end
            if Result /= Void then
                if q = Void then first := Result.right else q.set_right (Result.right) end
            end
        ensure
            first.⊗right and Result ≢ first.∫right
            ∀ c: old first.∫right | c = Result or c ∈ first.∫right
            Result = Void implies (∀ c: first.∫right | c.item /= v)
        end

    remove_cell (x: CELL)
        require first.⊗right and x ∈ first.∫right
        local p: CELL
        do
            if first = x then first := x.right else
                from p := first until p.right = x loop p := p.right variant p.↓right end
                p.set_right (x.right)
            end
        ensure x ≢ first.∫right and first.∫right.count = old first.∫right.count - 1
        end

    rotate
        require first /= Void and first.⊗right
        local p, h: CELL
        do
            if first.right /= Void then
                h := first ; first := first.right ; h.set_right (Void)
                from p := first until p.right = Void loop p := p.right variant p.↓right end
                p.set_right (h)
            end
        ensure first.∫right = old first.right.∫right + <old first>
        end

    rotate_by_ring
        require first /= Void and first.⊗right
        local p: CELL
        do
            from p := first until p.right = Void loop p := p.right variant p.↓right end
            p.set_right (first) ; p := first ; first := first.right ; p.set_right (Void)
        ensure first.∫right = old first.right.∫right + <old first>
        end

    swap_first_two
        require first.⊗right and first.right /= Void
        local a, b: CELL
        do a := first ; b := a.right ; a.set_right (b.right) ; b.set_right (a) ; first := b
        ensure first.∫right = <old first.right, old first> + old first.right.right.∫right
        end

    has (v: INTEGER): BOOLEAN
        require first.⊗right
        local p: CELL
        do
            from p := first
            invariant Result = (∃ c: first.∫right | c ≢ p.∫right and c.item = v)
            until p = Void or Result loop Result := p.item = v ; p := p.right variant p.↓right end
        ensure Result = (∃ c: first.∫right | c.item = v)
        end

    has_cell (x: CELL): BOOLEAN
        require first.⊗right and x /= Void
        local p: CELL
        do
            from p := first invariant (x ∈ first.∫right) = (x ∈ p.∫right)
            until p = Void or p = x loop p := p.right variant p.↓right end
            Result := p /= Void
        ensure Result = (x ∈ first.∫right)
        end

    maximum: INTEGER
        require first /= Void and first.⊗right
        local p: CELL
        do
            from p := first.right ; Result := first.item
            invariant
                ∀ c: first.∫right | c ∈ p.∫right or c.item <= Result
                ∃ c: first.∫right | c.item = Result
            until p = Void loop
                if p.item > Result then Result := p.item end
                p := p.right
            variant p.↓right end
        ensure
            ∀ c: first.∫right | c.item <= Result
            ∃ c: first.∫right | c.item = Result
        end

    nth (n: INTEGER): CELL
        require first.⊗right and 0 <= n and n < first.∫right.count
        local i: INTEGER
        do
            from Result := first
            invariant 0 <= i and i <= n and Result = first.right^i
            until i = n loop Result := Result.right ; i := i + 1 variant n - i end
        ensure Result = first.right^n and Result /= Void
        end

    drop (n: INTEGER)
        require first.⊗right and 0 <= n and n <= first.∫right.count
        local i: INTEGER
        do
            from invariant i <= n , first.∫right.count + i
            until i = n loop first := first.right ; i := i + 1 variant n - i end
        ensure first.∫right.count = old first.∫right.count - n
        end

    middle: CELL
        require first /= Void and first.⊗right
        local fast: CELL
        do
            from Result := first ; fast := first
            invariant 2 * Result.∫right.count - fast.∫right.count
            until fast = Void or fast.right = Void loop Result := Result.right ; fast := fast.right.right
            variant fast.↓right end
        ensure Result ∈ first.∫right and Result.∫right.count = (first.∫right.count + 1) // 2
        end

    unlink_all
        require first.⊗right
        local p: CELL
        do
            from invariant ∀ c: old first.∫right | c ∈ first.∫right or c.right = Void
            until first = Void loop p := first ; first := first.right ; p.set_right (Void)
            variant first.↓right end
        ensure first = Void and (∀ c: old first.∫right | c.right = Void)
        end

    reverse_onto (other: LIST)
        require other /= Void and other /= Current and first.⊗right and other.first.⊗right
            first.∫right ≢ other.first.∫right
        local p: CELL
        do
            from invariant -first.∫right + other.first.∫right
            until first = Void loop
                p := first ; first := first.right ; p.set_right (other.first) ; other.set_first (p)
            variant first.↓right end
        ensure other.first.∫right = old (-first.∫right + other.first.∫right)
        end

    set_first (c: CELL) do first := c end

    reverse_in_place_head
        require first /= Void and first.⊗right
        local t, p: CELL
        do
            from t := first
            invariant -first.∫right.count
            until t.right = Void loop
                p := t.right ; t.set_right (p.right) ; p.set_right (first) ; first := p
            variant t.↓right end
        ensure first.∫right.count = old first.∫right.count and first.⊗right
        end

    is_sorted: BOOLEAN
        require first /= Void and first.⊗right
        local p: CELL
        do
            from p := first
            invariant ∀ c: first.∫right | c ∈ p.∫right or c.item <= c.right.item
            until p.right = Void or p.item > p.right.item loop p := p.right variant p.↓right end
            Result := p.right = Void
        ensure Result = (∀ c: first.∫right | c.right = Void or c.item <= c.right.item)
        end

    ring_size: INTEGER
        require first /= Void and first ∈ first.right.∫right
        local p: CELL
        do
            from p := first.right ; Result := 1 invariant Result >= 1
            until p = first loop p := p.right ; Result := Result + 1 end
        ensure Result >= 1
        end
    -- expect LIST.ring_size: partial
end
