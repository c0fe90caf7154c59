-- Several lists, recursion, nested loops and two links.

class CELL feature
    item: INTEGER
    right: detachable CELL

    set_item (v: INTEGER) do item := v ensure item = v end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class LISTS feature
    merge (a, b: CELL): CELL
        require a.⊗right and b.⊗right and a.∫right ≢ b.∫right
            ∀ c: a.∫right | c.right = Void or c.item <= c.right.item
            ∀ c: b.∫right | c.right = Void or c.item <= c.right.item
        local p, q, t, head: CELL
        do
            from create head ; t := head ; p := a ; q := b
            invariant
                ∀ c: p.∫right | c.right = Void or c.item <= c.right.item
                ∀ c: q.∫right | c.right = Void or c.item <= c.right.item
                ∀ c: head.right.∫right | c.right = Void or c.item <= c.right.item
                t = head or (p = Void or t.item <= p.item) and (q = Void or t.item <= q.item)
            until p = Void or q = Void loop
                if p.item <= q.item then t.set_right (p) ; t := p ; p := p.right
                else t.set_right (q) ; t := q ; q := q.right end
                t.set_right (Void)
            variant p.∫right.count + q.∫right.count end
            if p = Void then t.set_right (q) else t.set_right (p) end
            Result := head.right
        ensure Result.⊗right
            ∀ c: Result.∫right | c.right = Void or c.item <= c.right.item
        end

    split_by_sign (a: CELL): CELL
        require a.⊗right
        local p, n, neg: CELL
        do
            from p := a
            invariant
                ∀ c: Result.∫right | c.item >= 0
                ∀ c: neg.∫right | c.item < 0
                p.∫right.count + Result.∫right.count + neg.∫right.count
            until p = Void loop
                n := p.right
                if p.item >= 0 then p.set_right (Result) ; Result := p else p.set_right (neg) ; neg := p end
                p := n
            variant p.↓right end
        ensure Result.⊗right and (∀ c: Result.∫right | c.item >= 0)
            Result.∫right.count <= old a.∫right.count
        end

    reversed_copy (a: CELL): CELL
        require a.⊗right
        local p, c: CELL
        do
            from p := a invariant Result.∫right.count + p.∫right.count
            until p = Void loop create c ; c.set_item (p.item) ; c.set_right (Result) ; Result := c ; p := p.right
            variant p.↓right end
        ensure Result.∫right.count = a.∫right.count and Result.∫right ≢ a.∫right and a.∫right = old a.∫right
        end

    append_rec (a, b: CELL): CELL
        require a.⊗right and b.⊗right and a.∫right ≢ b.∫right
        modify a.∫right
        variant a.∫right.count
        local r: CELL
        do
            if a = Void then Result := b else r := append_rec (a.right, b) ; a.set_right (r) ; Result := a end
        ensure Result.∫right = old (a.∫right + b.∫right) and Result.⊗right
        end

    reverse_acc (a, done: CELL): CELL
        require a.⊗right and done.⊗right and a.∫right ≢ done.∫right
        variant a.∫right.count
        local n: CELL
        do
            if a = Void then Result := done else n := a.right ; a.set_right (done) ; Result := reverse_acc (n, a) end
        ensure Result.∫right = old (-a.∫right + done.∫right)
        end

    reverse_rec (a: CELL): CELL
        require a /= Void and a.⊗right
        modify a.∫right
        variant a.∫right.count
        local n: CELL
        do
            n := a.right
            if n = Void then Result := a else Result := reverse_rec (n) ; n.set_right (a) ; a.set_right (Void) end
        ensure Result.∫right = -old a.∫right and Result.⊗right
        end

    find_rec (a: CELL; v: INTEGER): CELL
        require a.⊗right variant a.∫right.count
        do if a = Void or a.item = v then Result := a else Result := find_rec (a.right, v) end
        ensure
            Result /= Void implies Result ∈ a.∫right and Result.item = v
            Result = Void implies (∀ c: a.∫right | c.item /= v)
        end

    remove_rec (a: CELL; v: INTEGER): CELL
        require a.⊗right modify a.∫right variant a.∫right.count
        local r: CELL
        do
            if a /= Void then
                r := remove_rec (a.right, v)
                if a.item = v then Result := r else a.set_right (r) ; Result := a end
            end
        ensure Result.⊗right
            ∀ c: Result.∫right | c.item /= v and c ∈ old a.∫right
        end

    insert_rec (a, x: CELL): CELL
        require a.⊗right and x /= Void and x ≢ a.∫right
            ∀ c: a.∫right | c.right = Void or c.item <= c.right.item
        modify a.∫right, x variant a.∫right.count
        local r: CELL
        do
            if a = Void or x.item <= a.item then x.set_right (a) ; Result := x
            else r := insert_rec (a.right, x) ; a.set_right (r) ; Result := a end
        ensure Result.⊗right and (Result = x or Result = a) and Result /= Void
            ∀ c: Result.∫right | c = x or c ∈ old a.∫right
            ∀ c: Result.∫right | c.right = Void or c.item <= c.right.item
        end

    insertion_sort (a: CELL): CELL
        require a.⊗right
        local p, n: CELL
        do
            from p := a invariant ∀ c: Result.∫right | c.right = Void or c.item <= c.right.item
            until p = Void loop n := p.right ; Result := insert_rec (Result, p) ; p := n variant p.↓right end
        ensure ∀ c: Result.∫right | c.right = Void or c.item <= c.right.item
        end

    even_length (a: CELL): BOOLEAN
        require a.⊗right variant a.∫right.count
        do if a = Void then Result := True else Result := odd_length (a.right) end
        ensure Result = (a.∫right.count \\ 2 = 0)
        end

    odd_length (a: CELL): BOOLEAN
        require a.⊗right variant a.∫right.count
        do if a /= Void then Result := even_length (a.right) end
        ensure Result = (a.∫right.count \\ 2 = 1)
        end

    same_length (a, b: CELL): BOOLEAN
        require a.⊗right and b.⊗right
        local p, q: CELL
        do
            from p := a ; q := b invariant p.∫right.count - q.∫right.count
            until p = Void or q = Void loop p := p.right ; q := q.right variant p.↓right end
            Result := p = q
        ensure Result = (a.∫right.count = b.∫right.count)
        end

    remove_repeats (a: CELL)
        require a /= Void and a.⊗right
        local p: CELL
        do
            from p := a invariant ∀ c: a.∫right | c ∈ p.∫right or c.item /= c.right.item
            until p.right = Void loop
                if p.item = p.right.item then p.set_right (p.right.right) else p := p.right end
            variant p.↓right end
        ensure ∀ c: a.∫right | c.right = Void or c.item /= c.right.item
        end

    selection_sort (a: CELL)
        require a.⊗right
        local p, q, m: CELL; t: INTEGER
        do
            from p := a
            invariant ∀ c: a.∫right | c ∈ p.∫right or (∀ d: c.∫right | c.item <= d.item)
            until p = Void loop
                from m := p ; q := p.right
                invariant ∀ c: p.∫right | c ∈ q.∫right or m.item <= c.item
                until q = Void loop
                    if q.item < m.item then m := q end
                    q := q.right
                variant q.↓right end
                t := p.item ; p.set_item (m.item) ; m.set_item (t) ; p := p.right
            variant p.↓right end
        ensure ∀ c: a.∫right | ∀ d: c.∫right | c.item <= d.item
        end

    swap_pairs (a: CELL)
        require a /= Void and a.⊗right
        local p, x, y: CELL
        do
            from p := a invariant a.∫right.count
            until p.right = Void or p.right.right = Void loop
                x := p.right ; y := x.right ; x.set_right (y.right) ; y.set_right (x) ; p.set_right (y) ; p := x
            variant p.↓right end
        ensure a.⊗right and a.∫right.count = old a.∫right.count
        end
end

class NODE feature
    left, right: NODE
    set_left (c: NODE) do left := c end
    set_right (c: NODE) do right := c end
end

theorem link_back (first: NODE)
    require first /= Void and first.⊗right
    local p: NODE
    do
        from p := first invariant ∀ c: first.∫right | c ∈ p.∫right or c.right.left = c
        until p.right = Void loop p.right.set_left (p) ; p := p.right variant p.↓right end
    ensure ∀ c: first.∫right | c.right = Void or c.right.left = c
    end

theorem unlink (first, x: NODE)
    require first.⊗right and x ∈ first.∫right and x /= first
        ∀ c: first.∫right | c.right = Void or c.right.left = c
    do x.left.set_right (x.right) ; if x.right /= Void then x.right.set_left (x.left) end
    ensure x ≢ first.∫right
        ∀ c: first.∫right | c.right = Void or c.right.left = c
    end

theorem reverse_two_way (first: NODE)
    require first.⊗right
    local p, n: NODE
    do
        from n := first ; first := Void
        invariant -first.∫right + n.∫right
            ∀ c: first.∫right | c.right = Void or c.right.left = c
            first = Void or first.left = n
        until n = Void loop p := n ; n := n.right ; p.set_right (first) ; p.set_left (n) ; first := p
        variant n.↓right end
    ensure first.∫right = -old first.∫right
        ∀ c: first.∫right | c.right = Void or c.right.left = c
    end
