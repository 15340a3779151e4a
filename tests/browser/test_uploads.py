"""The page sends only what the server reads, and names the limit for the rest."""

SHEET = "Frequency (MHz),Power (dBm),Gain (dBi),Distance (cm),S (mW/cm2)\n2412,20,0,20,0.0199"


def make_large(path):
    with path.open("wb") as file:
        file.truncate(130 << 20)


def test_of_a_large_folder_only_the_reports_that_fit_are_sent(user, tmp_path):
    for number in range(1002):
        (tmp_path / f"{number}.png").touch()
    user.page.goto("/audit/")
    user.page.get_by_label("Or a whole folder").set_input_files(tmp_path)
    user.sees("This folder has no spreadsheet")

    for number in range(52):
        (tmp_path / f"{number}.csv").write_text(SHEET)
    make_large(tmp_path / "film.mp4")
    make_large(tmp_path / "scans.pdf")
    user.page.get_by_label("Or a whole folder").set_input_files(tmp_path)
    user.sees("Audit of 50 files")
    user.sees("3 more files were not read. One audit takes up to 50 files and 120 MB.")
    assert "scans.pdf" in user.page.locator(".alert details").text_content()


def test_a_file_that_is_too_large_is_refused_before_it_is_sent(user, tmp_path):
    make_large(tmp_path / "scans.pdf")
    (tmp_path / "r.csv").write_text(SHEET)
    for url in ("/products/import/", "/audit/"):
        user.page.goto(url)
        field = user.page.locator('[name="file"]')
        field.set_input_files(tmp_path / "scans.pdf")
        assert "up to 100 MB" in field.evaluate("field => field.validationMessage")
    field.set_input_files(tmp_path / "r.csv")
    user.sees("Audit of “r.csv”")
