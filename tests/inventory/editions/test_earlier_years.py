from kuiki.factors.models import Edition
from kuiki.inventory.editions.moving import editions_by_year, pins_after
from kuiki.inventory.models import Run


def test_a_year_added_before_those_that_stay_keeps_their_edition_through_the_next_move():
    run = Run(
        revision=1, edition=Edition(name="B"), choices={}, years=[2012, 2013, 2014], earlier_editions={"2013": "A"}
    )
    assert editions_by_year(run) == {2012: "A", 2013: "A", 2014: "B"}
    assert pins_after(run, Edition(name="C"), 2015).earlier_editions == {"2012": "A", "2013": "A", "2014": "B"}
