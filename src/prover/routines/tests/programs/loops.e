class CELL feature
    item: INTEGER
    right: CELL
    set_item (v: INTEGER) do item := v end
    set_right (c: CELL) do right := c end
end

-- expect set_before: proved
theorem set_before (n: INTEGER)
    local limit, i: INTEGER
    do
        if n > 0 then limit := n else limit := -n end
        from invariant i <= limit until i = limit loop i := i + 1 variant limit - i end
    ensure i >= n and i >= -n
    end

-- expect required_of_a_changed_argument: proved
theorem required_of_a_changed_argument (x, y: INTEGER)
    require x > 0 and y = 0
    do from invariant x + y ; x >= 0 until x = 0 loop x := x - 1 ; y := y + 1 variant x end
    ensure y > 0
    end

-- expect step_before_the_inner_loop: proved
theorem step_before_the_inner_loop (m, n: INTEGER)
    require m >= 0 and n >= 0
    local i, j, p: INTEGER
    do
        from invariant i <= m and p = i * n
        until i = m loop
            i := i + 1
            from j := 0 invariant p - j ; j <= n
            until j = n loop p := p + 1 ; j := j + 1 variant n - j end
        variant m - i end
    ensure p = m * n
    end

-- expect there_and_back: proved
theorem there_and_back (x, y: INTEGER)
    require x >= 0 and y = 0
    do
        from invariant x + y ; x >= 0 ; y >= 0 until x = 0 loop x := x - 1 ; y := y + 1 variant x end
        from invariant x + y ; y >= 0 until y = 0 loop x := x + 1 ; y := y - 1 variant y end
    ensure x = old x
    end

-- expect increment_all: proved
theorem increment_all (first: CELL)
    require first.⊗right
    local p: CELL
    do
        from p := first
        invariant ∀ c: first.∫right | c.item = if c ∈ p.∫right then old c.item else old c.item + 1 end
        until p = Void loop p.set_item (p.item + 1) ; p := p.right variant p.↓right end
    ensure ∀ c: first.∫right | c.item = old c.item + 1
    end

-- expect build: proved
theorem build (n: INTEGER)
    require n >= 0
    local first, c: CELL
    do
        from invariant n >= 0 ; first.∫right.count + n
        until n = 0 loop create c ; c.set_right (first) ; first := c ; n := n - 1 variant n end
    ensure first.∫right.count = old n and first.⊗right
    end

-- expect all_pairs: proved
theorem all_pairs (first: CELL)
    require first.⊗right
    local p, q: CELL; pairs: INTEGER
    do
        from p := first invariant pairs >= 0 until p = Void loop
            from q := p.right invariant pairs >= 0
            until q = Void loop pairs := pairs + 1 ; q := q.right variant q.↓right end
            p := p.right
        variant p.↓right end
    ensure pairs >= 0
    end

-- expect insert_then_walk: proved
theorem insert_then_walk (first: CELL; v: INTEGER)
    require first.⊗right
    local c, p: CELL
    do
        create c ; c.set_item (v) ; c.set_right (first)
        from p := c until p.right = Void loop p := p.right variant p.↓right end
    ensure c.item = v and p ∈ c.∫right and c.∫right = <c> + old first.∫right
    end

-- expect a_check_is_a_lemma: proved
theorem a_check_is_a_lemma (x: INTEGER)
    require x > 0
    local i: INTEGER
    do
        x := x * 2 ; check x > old x end
        from until i >= 2 loop i := i + 1 variant 2 - i end
        check x > old x end
    ensure x > old x
    end
