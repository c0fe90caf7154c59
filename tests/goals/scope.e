-- The names that the goals in this folder use.

class NODE feature
    item: INTEGER
    marked: BOOLEAN
    a, b: detachable NODE
    home: detachable BOX

    set_a (f: detachable NODE) do a := f ensure a = f end
    set_b (f: detachable NODE) do b := f end
    set_item (v: INTEGER) do item := v end
    set_home (f: detachable BOX) do home := f end
    mark do marked := True end
    splice (f: detachable NODE) do f.set_a (a) ; a := f end
    next: detachable NODE do Result := a end
    bump (k: INTEGER): INTEGER do Result := item ; item := item + k end
    grow do create a end
end

class BOX feature
    first: detachable NODE
    size: INTEGER

    set_first (f: detachable NODE) do first := f end
    push (v: INTEGER)
        local c: detachable NODE
        do create c ; c.set_item (v) ; c.set_a (first) ; first := c ; size := size + 1
        end
    pop do first := first.a ; size := size - 1 end
end

function factorial (n: INTEGER): INTEGER = if n <= 0 then 1 else n * factorial (n - 1) end variant n end
function sum (n: INTEGER): INTEGER = if n <= 0 then 0 else n + sum (n - 1) end variant n end
function power (m, n: INTEGER): INTEGER = if n <= 0 then 1 else m * power (m, n - 1) end variant n end
function max (m, n: INTEGER): INTEGER = if m > n then m else n end end
function abs (n: INTEGER): INTEGER = max (n, -n) end
function twice (s: SEQUENCE [NODE]): SEQUENCE [NODE] = s + s end

theorem scope (u, v, w, x, y, z: detachable NODE; c1, c2: detachable BOX; i, j, k, m, n: INTEGER;
    p, q: BOOLEAN; e, s, t: SEQUENCE [NODE]; g, h: SEQUENCE [INTEGER]) in NODE
    ensure True
    end
