import re

import pytest
from lesson_page import chart_changes, drag, sentence, slide
from playwright.sync_api import expect

import papercut_lab as pl
from papercut_lab.files.spreadsheets import as_xlsx

PASTE = """(cell, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  cell.dispatchEvent(new ClipboardEvent("paste", { clipboardData, cancelable: true }));
}"""


def test_an_untouched_lesson_runs_and_folds_out_its_hints(open_lesson):
    lesson = open_lesson("01")
    hints = lesson.page.locator(".jp-OutputArea-output", has_text="Not answered yet").first
    expect(hints.get_by_text("def reduced_cost")).to_be_hidden()
    for fold in hints.locator("summary").all():
        fold.click()
    expect(hints.get_by_text("def reduced_cost")).to_be_visible()

    lab = lesson.lab(1)
    with chart_changes(lab):
        lab.get_by_role("button", name="Next").click()


@pytest.mark.answered
def test_cutting_by_hand(open_lesson):
    lesson = open_lesson("00")
    game = lesson.lab(0)
    expect(sentence(game)).to_contain_text("5 bars. This is the greedy rule's plan.")

    def row(bar):
        return game.locator(f'.row[data-bar="{bar}"]')

    def piece(bar, length):
        return row(bar).locator(".piece", has_text=str(length)).first

    piece(4, 110).click()
    row(0).locator(".name").click()
    expect(sentence(game)).to_contain_text("The rail is 110 long; bar 1 has 0 left.")

    piece(2, 220).drag_to(row(4).locator(".area"))
    expect(row(4)).to_contain_text("270 left")
    for start, length, end, left in [
        (3, 150, 2, 170),
        (3, 150, 2, 20),
        (3, 110, 4, 160),
        (3, 110, 4, 50),
    ]:
        piece(start, length).click()
        row(end).locator(".name").click()
        expect(row(end).locator(".note")).to_have_text(f"{left} left")
    expect(sentence(game)).to_contain_text("4 bars. You beat the greedy rule and match the solver")

    lab = lesson.lab(1)
    expect(sentence(lab)).to_contain_text("Proved optimal: 4 bars")
    with chart_changes(lab):
        drag(lab, "Bar length", 0.2)
    slide(lab, "Bar length", 290)
    expect(sentence(lab)).to_contain_text("'track' (300) is longer than every bar")
    slide(lab, "Bar length", 800)
    expect(sentence(lab)).to_contain_text("Proved optimal: 3 bars")


@pytest.mark.answered
def test_column_generation(open_lesson):
    lesson = open_lesson("01")
    game, keyboard = lesson.lab(0), lesson.page.keyboard
    table, bar = game.locator(".row.table"), game.locator('.row[data-bar="0"]')
    table.get_by_text("700 (1.000)").drag_to(bar.locator(".area"))
    expect(sentence(game)).to_contain_text("worth 1.000, and costs 1: the LP has no use")
    table.get_by_text("450 (0.500)").focus()
    keyboard.press("Enter")
    expect(sentence(game)).to_contain_text("worth 1.500, and costs 1: the LP wants it")
    with chart_changes(game):
        game.get_by_role("button", name="Give it to the LP").press("Enter")
    expect(table).to_contain_text("700 (0.500)")

    lab = lesson.lab(1)
    expect(sentence(lab)).to_contain_text("Round 1 of")
    with chart_changes(lab):
        lab.get_by_role("button", name="Next").click()
    expect(sentence(lab)).to_contain_text("Round 2 of")
    with chart_changes(lab):
        lab.get_by_role("button", name="Back").click()
    expect(sentence(lab)).to_contain_text("Round 1 of")
    with chart_changes(lab):
        drag(lab, "Round", 1)
    expect(sentence(lab)).to_contain_text("this is the LP's optimum")


@pytest.mark.answered
def test_branch_and_price(open_lesson):
    lesson = open_lesson("02")
    game = lesson.lab(0)
    peel = game.get_by_role("button", name="Peel off a bar")
    for turn in range(80):
        said, arc = sentence(game).inner_text(), game.locator('[role=button][aria-label^="arc"]')
        if "you have proved" in said:
            break
        with chart_changes(game, 0):
            if "Every flow is whole" in said:
                peel.click()
            elif waiting := re.search(r"open node of the tree: (\d+)", said):
                game.get_by_role("button", name=f"node {waiting[1]}", exact=True).click()
            else:
                arc.first.press("Enter") if turn else arc.first.click()
    expect(sentence(game)).to_contain_text("you have proved that 5 bars is the best")

    lab = lesson.lab(1)
    expect(sentence(lab)).to_contain_text("the root")
    with chart_changes(lab, 0):
        lab.locator("select").select_option("Thursday")
    expect(sentence(lab)).to_contain_text("cost 37")
    lab.get_by_role("button", name="node 2", exact=True).click()
    expect(sentence(lab)).to_contain_text("Node 2 of")
    expect(sentence(lab)).to_contain_text("bars in all")
    slide(lab, "Node", 3)
    expect(sentence(lab)).to_contain_text("Node 3 of")


@pytest.mark.answered
def test_usable_leftovers(open_lesson):
    lesson = open_lesson("03")
    lab = lesson.lab(0)
    expect(sentence(lab)).to_contain_text("loss 1240, 0 leftovers")
    with chart_changes(lab):
        slide(lab, "Value of a leftover", 80)
    expect(sentence(lab)).to_contain_text("loss 250, 6 leftovers")
    with chart_changes(lab):
        lab.get_by_role("button", name="point 3", exact=True).click()
    expect(sentence(lab)).to_contain_text("loss 670, 3 leftovers")
    lab.get_by_role("button", name="point 4", exact=True).press("Enter")
    expect(sentence(lab)).to_contain_text("loss 520, 4 leftovers")

    rack = lesson.lab(1)
    with chart_changes(rack):
        rack.locator("select").select_option("Half price")
    with chart_changes(rack):
        slide(rack, "Cost of storage", 200)
    with chart_changes(rack):
        drag(rack, "Shortest leftover", 1)


@pytest.mark.answered
def test_due_dates(open_lesson):
    lab = open_lesson("04").lab()
    expect(sentence(lab)).to_contain_text("Proved optimal: cost 149")
    with chart_changes(lab):
        slide(lab, "Price of lateness", 400)
    expect(sentence(lab)).to_contain_text("100 for 10 bars")
    with chart_changes(lab):
        lab.locator("select").select_option("least material")
    expect(sentence(lab)).to_contain_text("70 for 7 bars")
    with chart_changes(lab):
        drag(lab, "Extra time", 1)


@pytest.mark.answered
def test_saw_cycles(open_lesson):
    lesson = open_lesson("05")
    row = lesson.lab(1)
    expect(sentence(row)).to_contain_text("u + v / 4 ≥ 3")
    with chart_changes(row):
        row.locator(".noUi-handle").first.press("ArrowRight")
    expect(sentence(row)).to_contain_text("u + v / 5 ≥ 3")

    lab = lesson.lab(0)
    expect(sentence(lab)).to_contain_text("Proved optimal: cost 2565")
    with chart_changes(lab):
        slide(lab, "Tallest stack", 1)
    expect(sentence(lab)).to_contain_text("0 pieces over")
    with chart_changes(lab):
        drag(lab, "Set-up cost", 1)


@pytest.mark.answered
def test_alternative_modes(open_lesson):
    lab = open_lesson("06").lab()
    expect(sentence(lab)).to_contain_text("cost 6095")
    with chart_changes(lab):
        slide(lab, "Price of thick", 150)
    expect(sentence(lab)).to_contain_text("cost 6540")


@pytest.mark.answered
def test_lot_sequencing(open_lesson):
    lesson = open_lesson("07")
    game = lesson.lab(0)
    expect(sentence(game)).to_contain_text("This is the nearest neighbour's plan")
    lots = game.locator(".lot")
    first = lots.first.inner_text()
    lots.first.click()
    lots.last.click()
    expect(lots.last).to_have_text(first)
    lots.last.drag_to(lots.first)
    expect(sentence(game)).to_contain_text("You match nearest neighbour")

    cuts = lesson.lab(1)
    with chart_changes(cuts):
        cuts.get_by_role("button", name="Next").click()
    expect(sentence(cuts)).to_contain_text("Round 2 of")

    models = lesson.lab(2)
    with chart_changes(models):
        slide(models, "Products", 12)
    expect(sentence(models)).to_contain_text("With 12 products")

    dates = lesson.lab(3)
    with chart_changes(dates):
        slide(dates, "Price of lateness", 0)


@pytest.mark.answered
def test_steel_strips(open_lesson):
    lesson = open_lesson("08")
    mill = lesson.lab(0)
    expect(sentence(mill)).to_contain_text("cost 13273.94")
    with chart_changes(mill):
        slide(mill, "Greatest width", 600)
    with chart_changes(mill):
        drag(mill, "Price of a rolling minute", 1)

    tolerance = lesson.lab(1)
    slide(tolerance, "Tolerance", 10)
    expect(sentence(tolerance)).to_contain_text("Order 'O2' takes 1855.8 to 2268.2 kg")
    expect(tolerance.locator("svg.marks").last).to_contain_text("O2")
    slide(tolerance, "Smallest order", 2400)
    expect(sentence(tolerance)).to_contain_text("Proved optimal")


@pytest.mark.answered
def test_paper_mill(open_lesson):
    lab = open_lesson("09").lab()
    expect(sentence(lab)).to_contain_text("on the sequential plan")
    with chart_changes(lab):
        slide(lab, "Set-up cost", 0)
    slide(lab, "Capacity", 30)
    expect(sentence(lab)).to_contain_text("minutes in period 1")


@pytest.mark.answered
def test_workbench(open_lesson, tmp_path):
    lesson = open_lesson("10")
    lab, page = lesson.lab(), lesson.page

    def upload(name, data):
        file = {"name": name, "mimeType": "text/csv", "buffer": data}
        lab.locator(".papercut-order input[type=file]").set_input_files(file)

    expect(sentence(lab)).to_contain_text("Proved optimal")
    lab.get_by_role("button", name="Keep this plan").click()
    upload("big.csv", b"1" * 11_000_000)
    expect(sentence(lab)).to_contain_text("big.csv is over 5 MB")
    upload("pedido.csv", "Peça;Comprimento;Qtd\r\n<b>armação;2408,5;8\r\n".encode("cp1252"))
    expect(lab.locator(".papercut-reading")).to_contain_text("pedido.csv: text with semicolons")
    expect(sentence(lab)).to_contain_text("Proved optimal: 5 bars, cost 123")
    lab.get_by_role("button", name="Keep this plan").click()
    expect(lab.locator("table").last).to_contain_text("Scenario 2")
    with page.expect_download() as download:
        lab.get_by_role("button", name="Page to print").click()
    download.value.save_as(tmp_path / download.value.suggested_filename)
    result = pl.read(tmp_path / "cut-list.html")
    assert (result.objective, result.problem.items[0].name) == (123, "<b>armação")

    rows = [["Gate 7"], ["Item", "Description", "Length", "Qty", "Notes"]]
    rows += [[1, "SHS 50x50x3", 720, 4, "mitre both ends"], [2, "RHS 80x40x3", "11oo", 2, ""]]
    stock = [["Length", "Price"], [6000, 50]]
    upload("gate.xlsx", as_xlsx({"order": rows, "stock": stock}))
    expect(lab.get_by_role("alert")).to_contain_text("seems to name different sections")
    expect(lab.get_by_role("button", name="Page to print")).to_be_disabled()
    order = lab.locator(".papercut-order")
    order.get_by_label("role of column 2").select_option("material")
    cell = order.get_by_label("row 4, column 3")
    expect(cell).to_have_attribute("aria-invalid", "true")
    cell.fill("1100")
    cell.press("Enter")
    expect(sentence(lab)).to_contain_text("Proved optimal: 2 bars, cost 100")
    order.get_by_label("row 5, column 1").evaluate(PASTE, "3\tSHS 50x50x3\t5000\t1\tdrill\n")
    expect(sentence(lab)).to_contain_text("Proved optimal: 3 bars, cost 150")
    with page.expect_download() as download:
        lab.get_by_role("button", name="Page to print").click()
    text = download.value.path().read_text(encoding="utf-8")
    assert (
        "Cut list: Gate 7" in text and "<i>mitre both ends</i>" in text and "<i>drill</i>" in text
    )


@pytest.mark.answered
def test_why_it_works(open_lesson):
    lab = open_lesson("11").lab()
    expect(sentence(lab)).to_contain_text("the master 31 ≤ the best plan 34")
    lab.get_by_label("braces in the block").press("Space")
    expect(sentence(lab)).to_contain_text("the master 34 ≤")
    slide(lab, "Braces needed", 25)
    expect(sentence(lab)).to_contain_text("the best plan 70")


@pytest.mark.answered
def test_taming_the_prices(open_lesson):
    lab = open_lesson("12").lab()
    plane = lab.locator('[aria-label="plane"]')
    start, end = {"x": 240, "y": 380}, {"x": 40, "y": 260}
    plane.drag_to(lab.locator(".papercut-clickable"), source_position=start, target_position=end)
    expect(sentence(lab)).to_contain_text("break (0, 4)")
    lab.get_by_role("button", name="Add its cut").press("Enter")
    expect(sentence(lab)).to_contain_text("With 3 columns the LP costs 25")
    with chart_changes(lab, 0):
        lab.get_by_label("Show the loop's paths").check()


@pytest.mark.answered
def test_build_your_own(open_lesson):
    game = open_lesson("13").lab()
    expect(sentence(game)).to_contain_text("cuts 1.5 bars")
    game.get_by_role("button", name="pair (0, 1)").click()
    expect(sentence(game)).to_contain_text("you have proved that 2 bars is the best")
    game.get_by_role("button", name="node 2", exact=True).press("Enter")
    expect(sentence(game)).to_contain_text("0, 1 apart")


@pytest.mark.answered
def test_a_problem_of_your_own(open_lesson):
    lab = open_lesson("14").lab()
    expect(sentence(lab)).to_contain_text("1 block, of up to 18 variables. The bound is 31.")
    lab.get_by_label("The job rows link").check()
    expect(sentence(lab)).to_contain_text("3 blocks, of up to 6 variables. The bound is 28.33.")


@pytest.mark.answered
def test_cuts_and_pricing(open_lesson):
    lab = open_lesson("15").lab()
    expect(sentence(lab)).to_contain_text("With 0 cuts the LP needs 4.938 bars")
    for count in "1 cut ", "2 cuts", "3 cuts":
        with chart_changes(lab):
            lab.get_by_role("button", name="Add this cut").press("Enter")
        expect(sentence(lab)).to_contain_text(f"With {count}")
    lab.get_by_role("button", name="Start again").click()
    expect(sentence(lab)).to_contain_text("With 0 cuts")


@pytest.mark.answered
def test_primer(open_lesson):
    lab = open_lesson("primer").lab()
    slide(lab, "Price of a long", 0.375)
    slide(lab, "Price of a short", 0.25)
    expect(sentence(lab)).to_contain_text("at least 4.875 bars")
    slide(lab, "Price of a long", 0.4)
    expect(sentence(lab)).to_contain_text("too high as they stand")
