-- Insertion into a doubly linked list: four links change, and each neighbour still points back.

class CELL feature
    left, right: detachable CELL

    set_left (c: detachable CELL) do left := c ensure left = c end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class TWO_WAY_LIST feature
    first: detachable CELL

    -- expect TWO_WAY_LIST.insert_after: proved
    insert_after (p: detachable CELL): detachable CELL
        require
            first.⊗right and first.left = Void
            p ∈ first.∫right
            linked_back: ∀ c: first.∫right | c.right = Void or c.right.left = c
        do
            create Result
            Result.set_left (p)
            Result.set_right (p.right)
            if p.right /= Void then p.right.set_left (Result) end
            p.set_right (Result)
        ensure
            first.⊗right and first.left = Void
            inserted: p.∫right = <p, Result> + old p.right.∫right
            none_lost: ∀ c: old first.∫right | c ∈ first.∫right
            linked_back: ∀ c: first.∫right | c.right = Void or c.right.left = c
        end
end
