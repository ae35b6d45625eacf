"""What `make demo` runs."""

from harness import PROGRAM, ROOT, Process


def test_the_demo_shows_a_set_and_a_profile_and_ends_cleanly():
    demo = Process([ROOT / "deploy/demo/run", PROGRAM])
    try:
        demo.wait_for(lambda: any("Ctrl-C" in line for line in demo.output), "its last line")
    finally:
        status = demo.end()

    assert status == 0
    assert "Now it is 42." in demo.output
    assert "Now they all show VGA, at volume 25." in demo.output
