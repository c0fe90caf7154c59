class CELL feature
    item, cached: INTEGER
    right: CELL

    set_right (c: CELL) do right := c end

    -- expect CELL.even: proved
    even (n: INTEGER): BOOLEAN
        require n >= 0 variant n
        do if n = 0 then Result := True else Result := odd (n - 1) end
        ensure Result = (n \\ 2 = 0)
        end

    -- expect CELL.odd: proved
    odd (n: INTEGER): BOOLEAN
        require n >= 0 variant n
        do if n > 0 then Result := even (n - 1) end
        ensure Result = (n \\ 2 = 1)
        end

    -- expect CELL.size: proved
    size: INTEGER
        require ⊗right variant ↓right
        do if right /= Void then Result := right.size end ; Result := Result + 1
        ensure Result = ∫right.count
        end

    -- expect CELL.remember_size: proved
    remember_size require ⊗right do cached := size ensure cached = ∫right.count end

    -- expect CELL.last: proved
    last: CELL
        require ⊗right variant ↓right
        do if right = Void then Result := Current else Result := right.last end
        ensure Result ∈ ∫right and Result.right = Void
        end

    -- expect CELL.clear: proved
    clear
        require ⊗right modify ∫right variant ↓right
        do if right /= Void then right.clear end ; item := 0
        ensure ∀ c: ∫right | c.item = 0
        end

    -- expect CELL.in_a_loop: proved
    in_a_loop (n: INTEGER): INTEGER
        variant n
        local i, part: INTEGER
        do
            from Result := 1 invariant i >= 0 and Result > 0
            until i >= n loop part := in_a_loop (i) ; Result := Result + part ; i := i + 1
            variant n - i end
        ensure Result > 0
        end

    -- expect CELL.right_half: unproved
    right_half (n: INTEGER) variant n do if n > 100000 then wrong_half (n - 1) end end

    -- expect CELL.wrong_half: refuted
    wrong_half (n: INTEGER) variant n do if n > 0 then right_half (n - 1) end ensure n /= 0 end
end
