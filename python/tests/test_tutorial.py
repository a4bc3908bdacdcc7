def test_the_tutorials_program_prints_what_it_says(examples, monkeypatch, capsys):
    monkeypatch.chdir(examples.parent)
    page = (examples.parent / "docs" / "tutorials" / "network.md").read_text()
    blocks = dict(block.split("\n", 1) for block in page.split("```")[1::2])
    exec(blocks["python"], {})
    assert capsys.readouterr().out == blocks["text"]
