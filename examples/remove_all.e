-- Removal of every cell with a given item. That `previous` trails the cursor is inferred.

class CELL feature
    item: INTEGER
    right: detachable CELL

    set_item (v: INTEGER) do item := v ensure item = v end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class LIST feature
    first: detachable CELL

    -- expect LIST.remove_all: proved
    remove_all (v: INTEGER)
        require
            first.⊗right
        local
            previous, p: detachable CELL
        do
            from
                p := first
            invariant
                cleared: ∀ c: first.∫right | c ∈ p.∫right or c.item /= v
                kept: ∀ c: old first.∫right | c.item = v or c ∈ first.∫right
            until
                p = Void
            loop
                if p.item /= v then
                    previous := p
                elseif previous = Void then
                    first := p.right
                else
                    previous.set_right (p.right)
                end
                p := p.right
            variant
                p.↓right
            end
        ensure
            first.⊗right
            removed: ∀ c: first.∫right | c.item /= v
            none_lost: ∀ c: old first.∫right | c.item = v or c ∈ first.∫right
            none_added: ∀ c: first.∫right | c ∈ old first.∫right
        end
end
