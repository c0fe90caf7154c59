-- A copy of a list, in the same order. Each new cell remembers its origin, so that the contract can
-- say what "the same order" means. That the two lists share no cell is inferred.

class CELL feature
    item: INTEGER
    right, origin: detachable CELL

    set_right (c: detachable CELL) do right := c ensure right = c end

    imitate (c: detachable CELL)
        require c /= Void
        do origin := c ; item := c.item
        ensure origin = c and item = c.item
        end
end

class LIST feature
    first: detachable CELL

    -- expect LIST.copy: proved
    copy: detachable CELL
        require
            first.⊗right
        local
            p, last, made: detachable CELL
        do
            from
                p := first
            invariant
                started: Result = Void or Result.origin = first
                same_items: ∀ c: Result.∫right | c.item = c.origin.item
                same_order: ∀ c: Result.∫right | c.origin.right = if c = last then p else c.right.origin end
            until
                p = Void
            loop
                create made
                made.imitate (p)
                if last = Void then Result := made else last.set_right (made) end
                last := made
                p := p.right
            variant
                p.↓right
            end
        ensure
            same_start: Result.origin = first
            same_items: ∀ c: Result.∫right | c.item = c.origin.item
            same_order: ∀ c: Result.∫right | c.right.origin = c.origin.right
            separate: Result.⊗right and Result.∫right ≢ first.∫right
            untouched: first.∫right = old first.∫right
        end
end
