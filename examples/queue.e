-- A queue that knows its last cell, so that adding takes constant time.

class CELL feature
    item: INTEGER
    right: detachable CELL

    set_item (v: INTEGER) do item := v ensure item = v end
    set_right (c: detachable CELL) do right := c ensure right = c end
end

class QUEUE feature
    first, last: detachable CELL

    -- expect QUEUE.put: proved
    put (v: INTEGER)
        require
            first = Void or last ∈ first.∫right and last.right = Void
        local
            c: detachable CELL
        do
            create c
            c.set_item (v)
            if first = Void then first := c else last.set_right (c) end
            last := c
        ensure
            at_the_end: first.∫right = old first.∫right + <last>
            last.item = v and last.right = Void
        end

    -- expect QUEUE.take: proved
    take: INTEGER
        require
            last ∈ first.∫right and last.right = Void
        do
            Result := first.item
            first := first.right
            if first = Void then last := Void end
        ensure
            oldest: Result = old first.item
            from_the_front: <old first> + first.∫right = old first.∫right
            (first = Void) = (last = Void)
            first = Void or last ∈ first.∫right and last.right = Void
        end
end

-- expect first_in_first_out: proved
theorem first_in_first_out (x, y: INTEGER)
    local q: detachable QUEUE; a, b: INTEGER
    do create q ; q.put (x) ; q.put (y) ; a := q.take ; b := q.take
    ensure a = x and b = y and q.first = Void
    end
