"""The summary. Its text has a greatest length and its charts take what is left, so it is always one page."""

from kuiki.plans.reports.document import inventory, measures, outlook, renewables, words
from kuiki.plans.reports.document.paper import Paper, shortened
from kuiki.plans.reports.document.subject import Subject

MOST_MEASURES, MOST_NAMED, MOST_TARGETS = 4, 2, 3
TALLEST = 85  # mm


def write(paper: Paper, subject: Subject) -> None:
    paper.write("表題（短い文書）", f"{shortened(subject.title, 50)}　概要")
    paper.say(shortened(f"{subject.area.name}　{subject.standing}", 45))
    subject.flag_secrets(paper)
    paper.section("排出量の現状")
    caveats = [text for text in inventory.caveats(subject, MOST_NAMED) if text]
    paper.say(inventory.headline(subject), "。", inventory.largest(subject))
    years = outlook.target_years(subject) if subject.has_plan else []
    history = paper.room()
    paper.notes([*inventory.history_notes(subject), "".join(caveats)])
    if not years:
        inventory.by_sector(paper, subject, groups_only=True)
        paper.place(history, "部門・分野別の排出量", inventory.history(subject, min(paper.height_left(), TALLEST)))
        return
    paper.section("削減目標")
    for year in years if len(years) <= MOST_TARGETS else [*years[: MOST_TARGETS - 1], years[-1]]:
        paper.write("目標（短い文書）", outlook.target_sentence(subject, year))
    pathway = paper.room()
    _measures(paper, subject)
    height = min(paper.height_left() / 2, TALLEST)
    paper.place(history, "部門・分野別の排出量", inventory.history(subject, height))
    paper.place(pathway, "排出量の実績と削減目標", outlook.pathway(subject, height))


def _measures(paper: Paper, subject: Subject) -> None:
    chosen, upcoming, renewable = (
        subject.outcome.choices.measures,
        measures.upcoming(subject),
        renewables.sentence(subject),
    )
    cuts = measures.cuts(subject, upcoming[0]) if upcoming else []
    if not (chosen or cuts or renewable):
        return
    paper.section("主な対策")
    if cuts:
        paper.say(measures.gap_sentence(subject, upcoming[0]))
        rows = [(shortened(name, 36), words.number(tonnes)) for name, tonnes in cuts[:MOST_MEASURES]]
        head = ["削減量の大きい対策", f"{upcoming[0]}年度（{words.TONNES}）"]
        paper.table("主な対策", head, rows, (136, 34))
    elif chosen:
        named = "、".join(f"「{shortened(each.label, 30)}」" for each in chosen[:MOST_MEASURES])
        paper.say(f"{named}{'など' * (len(chosen) > MOST_MEASURES)}に取り組みます。")
    if renewable:
        paper.say(renewable)
    else:
        paper.write("表の後")  # Word wants a paragraph after a table
