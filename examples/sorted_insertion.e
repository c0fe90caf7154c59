-- Insertion into a sorted list. The invariant is about items only: where the cursor stands is inferred.

class CELL feature
    item: INTEGER
    right: detachable CELL

    set_item (v: INTEGER) do item := v ensure item = v end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class SORTED_LIST feature
    first: detachable CELL

    -- expect SORTED_LIST.insert: proved
    insert (v: INTEGER): detachable CELL
        require
            first.⊗right
            sorted: ∀ c: first.∫right | c.right = Void or c.item <= c.right.item
        local
            p: detachable CELL
        do
            create Result
            if first = Void or v <= first.item then
                Result.set_right (first)
                first := Result
            else
                from
                    p := first
                invariant
                    p.item <= v
                until
                    p.right = Void or v <= p.right.item
                loop
                    p := p.right
                variant
                    p.↓right
                end
                Result.set_right (p.right)
                p.set_right (Result)
            end
            Result.set_item (v)
        ensure
            first.⊗right
            sorted: ∀ c: first.∫right | c.right = Void or c.item <= c.right.item
            inserted: Result ∈ first.∫right and Result.item = v
            none_lost: ∀ c: old first.∫right | c ∈ first.∫right
            no_other: ∀ c: first.∫right | c = Result or c ∈ old first.∫right
        end
end
