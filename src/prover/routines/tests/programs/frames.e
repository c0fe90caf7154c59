class CELL feature
    item: INTEGER
    right: CELL
    set_item (v: INTEGER) do item := v end
    set_right (c: CELL) do right := c end

    -- expect CELL.count_up: proved
    count_up do from until item >= 5 loop item := item + 1 variant 5 - item end ensure item >= 5 end

    -- expect CELL.clear_rest: proved
    clear_rest
        require ⊗right
        modify right.∫right
        local p: CELL
        do from p := right until p = Void loop p.set_item (0) ; p := p.right variant p.↓right end
        end

    -- expect CELL.clears_too_much: refuted
    clears_too_much
        require ⊗right
        modify right.∫right
        local p: CELL
        do from p := Current until p = Void loop p.set_item (0) ; p := p.right variant p.↓right end
        end

    -- expect CELL.chain: proved
    chain (n: INTEGER): CELL
        modify Current
        local i: INTEGER; last, c: CELL
        do
            from create Result ; last := Result
            until i >= n loop create c ; last.set_right (c) ; last := c ; i := i + 1 variant n - i end
        ensure Result /= Void
        end

    -- expect CELL.delegates: proved
    delegates require ⊗right modify ∫right do clear_rest ; count_up end

    -- expect CELL.delegates_too_much: refuted
    delegates_too_much require ⊗right modify Current do clear_rest end
end

-- expect only_the_target: proved
theorem only_the_target (c, d: CELL)
    require c /= Void and c /= d do c.count_up ensure d.item = old d.item and c.item >= 5
    end

-- expect perhaps_the_target: refuted
theorem perhaps_the_target (c, d: CELL) require c /= Void do c.count_up ensure d.item = old d.item end

-- expect not_listed: proved
theorem not_listed (c: CELL)
    require c /= Void and c.⊗right do c.clear_rest ensure c.item = old c.item
    end

-- expect new_cells_only: proved
theorem new_cells_only (c, d: CELL)
    require c /= Void and c ≢ d.∫right
    local e: CELL
    do e := c.chain (3)
    ensure d.∫right = old d.∫right
    end
