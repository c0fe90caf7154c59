-- </pre></script><script>window.broken = true</script> <img src=x onerror="window.broken = true">
-- \input{missing} \end{document} $ & % # ^^5c _ ~ } { ` '' " | [link](https://example.org) ``` **bold**
-- Ærø łódź señor ďábel Ωμέγα 名前 привет 🙂 &amp; <!--
class B_1 feature
    script, img, été_名: B_1
    n, a_name_that_goes_on_and_on_without_any_space_in_it_for_longer_than_a_line_of_a_page_or_a_phone_is_wide: INTEGER
end
