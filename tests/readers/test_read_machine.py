import io
import json
import logging
import random
from contextlib import contextmanager

import pytest
from spinn_machine.config_setup import unittest_setup
from spinn_machine.data.machine_data_writer import MachineDataWriter
from spinn_machine.json_machine import to_json
from spinn_machine.virtual_machine import virtual_machine
from spinn_utilities.config_holder import set_config

from ejcore import InputError, LimitError, Network
from ejcore.readers import load_machine, read_links, read_machine, read_nodes

SIZES = {"torus": (12, 24), "ring in x": (24, 16), "ring in y": (16, 12), "flat": (16, 20)}


@contextmanager
def root_logger_kept():
    """SpiNNMachine makes every root handler drop DEBUG records, and pytest reuses its handlers."""
    root = logging.getLogger()
    level, handlers, root.handlers = root.level, root.handlers, []
    try:
        yield
    finally:
        root.handlers = handlers
        root.setLevel(level)


@root_logger_kept()
def spinnaker(size, down_chips="None", down_links="None"):
    """SpiNNMachine's own model of a machine, and the description that it writes."""
    unittest_setup()
    set_config("Machine", "version", "5")
    set_config("Machine", "down_chips", down_chips)
    set_config("Machine", "down_links", down_links)
    machine = virtual_machine(*size, validate=False)
    MachineDataWriter.mock().set_machine(machine)
    return machine, json.dumps(to_json())


def links_in(machine):
    """Those that work both ways."""
    arcs = {
        ((chip.x, chip.y), (link.destination_x, link.destination_y))
        for chip in machine.chips
        for link in chip.router.links
    }
    return {(p, q) for p, q in arcs if (q, p) in arcs}


def described(width, height, dead=None, **fields):
    chips = [
        [x, y, {"deadLinks": (dead or {}).get((x, y), [])}]
        for x in range(width)
        for y in range(height)
    ]
    return io.StringIO(json.dumps({"width": width, "height": height, "chips": chips} | fields))


def test_spinnmachine_leaves_the_log_to_later_tests(caplog):
    spinnaker((8, 8))
    with caplog.at_level(logging.DEBUG, "ejcore"):
        logging.getLogger("ejcore").debug("heard")
    assert caplog.messages == ["heard"]


@pytest.mark.parametrize("size", [*SIZES.values(), (8, 8)], ids=[*SIZES, "board"])
def test_machines_and_settings_agree_with_spinnmachine(size):
    whole, whole_text = spinnaker(size)
    draw = random.Random(1)
    chips = draw.sample([(chip.x, chip.y) for chip in whole.chips if not chip.ip_address], 5)
    links = [link for chip in whole.chips for link in chip.router.links]
    wrapping = [link for link in links if abs(link.source_x - link.destination_x) > 1]
    links = draw.sample(links, 12) + wrapping[:2]
    down_chips = ":".join(f"{x},{y}" for x, y in chips)
    down_links = ":".join(f"{a.source_x},{a.source_y},{a.source_link_id}" for a in links)
    damaged, text = spinnaker(size, down_chips, down_links)
    assert len(links_in(damaged)) < len(links_in(whole)) - 40

    network = read_machine(io.StringIO(text))
    nodes = [network.node(label) for label in range(network.order)]
    assert sorted(nodes) == sorted(damaged.chip_coordinates)
    assert {(p, q) for p in nodes for q in network.neighbors(p)} == links_in(damaged)

    new = read_machine(io.StringIO(whole_text))
    settings = f"[Machine]\nversion = 5\ndown_chips = {down_chips}\ndown_links = {down_links}\n"
    lost = read_nodes(io.StringIO(settings), new), read_links(io.StringIO(settings), new)
    assert new.without(*lost) == network


def test_a_link_listed_at_one_end_is_dead():
    network = read_machine(described(12, 12, {(11, 11): [1]}))
    assert network == Network.torus(12, 12, axes=120).without(links=[((11, 11), (0, 0))])


@pytest.mark.parametrize("height", [1, 2, 3, 5])
def test_a_cylinder_has_no_seam_even_if_the_file_lists_no_edge(height):
    network = read_machine(described(12, height))
    assert network.order == 12 * height
    assert network.distance((0, 0), (0, height - 1)) == height - 1
    assert network.distance((0, 0), (11, 0)) == 1
    assert network.to_networkx().number_of_edges() == 12 * (3 * height - 2)


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"width": None}, '"width" must be an integer'),
        ({"height": 0}, '"height" must be at least 1'),
        ({"chips": []}, "one chip or more"),
        ({"chips": [[0, 0]]}, r"a chip must be \[x, y, "),
        ({"chips": [[0, 2, {}]]}, r"\(0, 2\) lies outside the 2 by 2 machine"),
        ({"chips": [[0.5, 0, {}]]}, "a chip's x must be an integer"),
        ({"chips": [[0, 0, {}], [0, 0, {}]]}, r"chip \(0, 0\) is listed twice"),
        ({"chips": [[0, 1, {"deadLinks": [6]}]]}, r"chip \(0, 1\): links are numbered 0 to 5"),
        ({"chips": [[0, 1, {"deadLinks": [-1]}]]}, "none is -1"),
        ({"chips": [[0, 1, {"deadLinks": 3}]]}, "must be a list"),
        ({"chips": [[0, 1, {"dead_links": [3]}]]}, 'must be spelled "deadLinks"'),
    ],
)
def test_a_wrong_description_is_refused(fields, cause):
    text = json.dumps(json.load(described(2, 2)) | fields)
    with pytest.raises(InputError, match=f"^the file: not a machine description: .*{cause}"):
        read_machine(io.StringIO(text))


@pytest.mark.parametrize(
    ("text", "cause"),
    [("", "it is empty"), ("[]", '"width" is missing'), ('{"a": 1, "a": 2}', "repeats a key")],
)
def test_what_is_no_description(text, cause):
    with pytest.raises(InputError, match=cause):
        read_machine(io.StringIO(text))


def test_a_file_cut_off_anywhere_says_so(tmp_path):
    text, path = described(2, 1, {(0, 0): [3, 4]}).read(), tmp_path / "machine.json"
    for length in range(1, len(text)):
        path.write_text(text[:length])
        with pytest.raises(InputError, match=r"machine\.json, line 1, column \d+: .* is cut off"):
            read_machine(path)


def test_the_limit():
    with pytest.raises(LimitError, match="1,000,000 chips"):
        read_machine(io.StringIO('{"width": 1200, "height": 1200, "chips": [[0, 0, {}]]}'))


def test_lists_for_a_machine_stay_inside_it():
    machine = load_machine(described(12, 8))
    assert machine.read_nodes(io.StringIO("11,7:0,0")) == [(11, 7), (0, 0)]
    assert machine.read_links(io.StringIO("11,3,1")) == [((11, 3), (0, 4))]
    with pytest.raises(InputError, match=r"line 2: \(12, 0\) lies outside the 12 by 8 machine"):
        machine.read_nodes(io.StringIO("0,0\n12,0"))
    for text, cause in [
        ("11,0 12,0", r"'11,0,12,0': \(12, 0\) lies outside"),
        ("-1,0,0", r"'-1,0,0': \(-1, 0\) lies outside"),
        ("3,7,2", "'3,7,2': it leads over an edge"),
        ("3,7 3,0", "'3,7,3,0': it leads over an edge"),
    ]:
        with pytest.raises(InputError, match=f"line 1: the link {cause}"):
            machine.read_links(io.StringIO(text))
