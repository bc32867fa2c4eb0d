import io
import math

import numpy as np
import pandas as pd
import pytest

from ejcore import Distances, InputError, LimitError, read_distances, read_nodes
from ejcore.readers import load_points

pytestmark = pytest.mark.filterwarnings("error")

WIDE = pd.DataFrame({"S1": [1.5, 0, None], "S2": [4, None, 6]}, index=["007", "b", "c"])
NUMBERED = pd.DataFrame(WIDE.to_numpy(), index=[7, 8, 9], columns=[10, 20])
LONG = WIDE.reset_index(names="customer").melt("customer", var_name="site", value_name="km")


def read(text, **options):
    return read_distances(io.StringIO(text), **options)


def long(*names):
    return LONG.set_axis(names, axis=1).to_csv(index=False)


@pytest.mark.parametrize(
    "text",
    [
        WIDE.to_csv(),
        WIDE.to_csv(index_label="Ort", sep=";", decimal=","),
        WIDE.to_csv(index_label="customer", sep="\t", na_rep="inf"),
        "Travel times\n\n" + WIDE.to_csv(na_rep="-"),
        WIDE.to_string(),
        WIDE.to_json(),
        '"S1" "S2"\n"007" 1.5 4\n"b" 0 NA\n"c" NA 6',
        LONG.to_csv(),
        LONG.dropna().to_csv(index=False),
        LONG.to_json(orient="records"),
        LONG.assign(remarks="checked").to_csv(),
        long("to", "from", "Minuten"),
        long("demand_id", "facility_id", "distance"),
        LONG.set_axis(["DestinationName", "name", "distance"], axis=1).assign(demand=5).to_csv(),
    ],
)
def test_each_form_gives_the_same_table(text):
    assert read(text) == Distances(WIDE)


def test_numbers_as_names():
    for text in NUMBERED.to_csv(), NUMBERED.to_csv(index_label="tract"):
        assert read(text) == Distances(NUMBERED)
    assert read("site,customer,time\n1,7,2\n1,8.0,3").distance(1, 8) == 3
    assert read("from,to,km\n12,007,2\n12,12,0").sites == ("12",)


def test_a_bare_matrix_is_numbered_from_0():
    np.savetxt(file := io.StringIO(), matrix := np.array([[0.5, 2], [3, math.inf], [1, 1]]))
    assert read(file.getvalue()) == Distances(matrix)
    assert read("a,b\n0.5,2\n3,\n1,1").distance("b", 1) == math.inf
    assert read("0,1,2\n1,0,1\n2,1,0").distance(2, 0) == 2


def test_length_and_columns_settle_a_long_table():
    text = LONG.set_axis(["a", "b", "km"], axis=1).assign(time=9).to_csv(index=False)
    assert read(text, length="km", columns="b,a") == Distances(WIDE)
    with pytest.raises(InputError, match="--length"):
        read(text)
    with pytest.warns(UserWarning, match="column 'Werk' is read as the sites"):
        assert read("Werk,Kunde,km\nA,b,5").sites == ("A",)
    assert read("1,2,5\n1,3,7", columns=(1, 2)).distance(1, 3) == 7


def test_lists_name_the_sites_and_customers():
    assert read_nodes(io.StringIO("site\nS2"), Distances(WIDE)) == ["S2"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no distances"),
        (",a,b\n", "no distances"),
        (",a,b\nc,1,2\nd,1,-2", "line 3: .* negative"),
        (",a,b\nc,1,2\nd,1,far", "line 3: .* not a number"),
        (",a,b\nc,1,2\nd,1", "line 3: .* has 3 columns"),
        (",a,b\nc,1,2\nc,3,4", "line 3: the customer 'c' is given twice, here and on line 2"),
        (",a,b\nc,1,2\nTotal,1,2", "line 3: .* totals"),
        (",a,Mean\nc,1,1", "line 1: .* totals"),
        (",a,a\nc,1,2", "line 1: the site 'a' is given twice"),
        ("site,customer,km\na,b,1\na,c,1\na,b,2", "line 4: .* 'a' to 'b' .* on line 2"),
        ("site,customer,km\na,b,1\na,c,-1", "line 3: .* negative"),
        ("site,customer,km\na,b,1\n,c,1", "line 3: a node is missing"),
        ("1,2,5\n1,3,7", "add a header"),
        ("Ort,1,2,3\nA,4,5,6", "names no sites"),
    ],
)
def test_refused_tables(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_a_long_table_of_too_many_names_is_refused():
    with pytest.raises(LimitError, match="past the limit"):
        read("site,customer,km\n" + "".join(f"{i},{i},1\n" for i in range(9000)))


PLANE = pd.DataFrame({"x": [0.5, -3], "y": [2, 4.25]}, index=["a", "b"])
GLOBE = PLANE.set_axis(["lon", "lat"], axis=1)


def points(text, **options):
    return load_points(io.StringIO(text), **options)[0]


@pytest.mark.parametrize(
    ("text", "frame"),
    [
        (PLANE.to_csv(), PLANE),
        ("Y;town;X;people\n2;a;0,5;9\n4,25;b;−3;9", PLANE),
        ("a 0.5 2\nb -3 4.25", PLANE),
        ("0.5,2\n-3,4.25", PLANE.reset_index(drop=True)),
        ("OBJECTID,NAME,STATE_NAME,Latitude,long\n1,a,CA,2,0.5\n2,b,CA,4.25,-3", GLOBE),
        (GLOBE.reset_index(names="id").to_json(orient="records"), GLOBE),
    ],
)
def test_points(text, frame):
    assert points(text) == Distances.of_points(frame)


def test_the_columns_of_points():
    assert points("n,e,k\n2,0.5,a\n4.25,-3,b", columns="k,e,n") == Distances.of_points(PLANE)
    assert points(GLOBE.to_csv(), columns="1,lat,lon") == Distances.of_points(GLOBE)
    with pytest.warns(UserWarning, match="and not column 'z'"):
        assert points(PLANE.assign(z=1).to_csv()) == Distances.of_points(PLANE)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("lon,lat\n1,2\n3,95", "line 3: the latitude is '95', which is past ±90"),
        ("x,y\n1,2\n3,", "line 3: y is missing"),
        ("name,x,y\na,1,2\na,3,4", "line 3: the point 'a' is given twice"),
        ("name,x,y\na,1,2\nTotal,1,2", "line 3: .* totals"),
        ("east,north\n1,2", "--columns"),
        ("1,2,3\n4,5,6", "--columns"),
        ("# as lat and lon of each\n1,2", "may name the columns"),
    ],
)
def test_refused_points(text, cause):
    with pytest.raises(InputError, match=cause):
        points(text)


@pytest.mark.parametrize("header", ["name,lat,lon", "id,x,y", ",Longitude,Latitude"])
def test_points_do_not_pass_silently_for_a_table(header):
    text = f"{header}\nParis,48.8,2.3\nBerlin,52.5,13.4\n"
    with pytest.warns(UserWarning, match="read as sites; .*--points"):
        read(text)
    with pytest.warns(UserWarning, match="read as a site; .*Distances.of_points"):
        Distances(pd.read_csv(io.StringIO(text), index_col=0))


def test_a_frame_of_pairs_does_not_pass_silently_for_a_wide_one():
    pairs = pd.DataFrame({"site": [1, 1, 2], "customer": [5, 6, 5], "distance": [1.5, 2, 3]})
    with pytest.warns(UserWarning, match=r"frame\.pivot"):
        Distances(pairs)
    wide = pairs.pivot(index="customer", columns="site", values="distance")
    assert Distances(wide) == read(pairs.to_csv(index=False))


def test_trips_that_leave_out_each_place_itself_are_questioned():
    trips = "from,to,km\nAsh,Birch,3\nBirch,Ash,4\n"
    with pytest.warns(UserWarning, match="the site 'Birch' does not serve the customer 'Birch'"):
        assert read(trips).distance("Ash", "Ash") == math.inf
    assert read(trips + "Ash,Ash,0\nBirch,Birch,0\n").distance("Ash", "Ash") == 0
