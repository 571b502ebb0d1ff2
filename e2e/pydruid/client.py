"""Usage: client.py PORT native|dbapi|inspection. Prints, as JSON, what that interface of pydruid answers."""
import json
import sys

import sqlalchemy
from pydruid.client import PyDruid
from pydruid.db import connect
from pydruid.db.exceptions import ProgrammingError
from pydruid.utils.aggregators import count, doublesum, longsum
from pydruid.utils.filters import Dimension
from pydruid.utils.having import Aggregation
from pydruid.utils.postaggregator import Field

HOST, PORT = "127.0.0.1", int(sys.argv[1])


def native():
    client = PyDruid(f"http://{HOST}:{PORT}", "druid/v2/")
    sales = {"datasource": "sales", "intervals": "2024-01-01/P2D"}
    totals = {**sales, "aggregations": {"units": longsum("units"), "price": doublesum("price"), "rows": count("rows")}}
    mean = {"mean": Field("price") / Field("rows")}
    answers = {
        "timeseries": client.timeseries(**totals, granularity="day", post_aggregations=mean).result,
        "topN": client.topn(**totals, granularity="all", dimension="shop", metric="units", threshold=1).result,
        "groupBy": client.groupby(
            **totals,
            granularity="all",
            dimensions=["shop"],
            filter=~(Dimension("shop") == "south"),
            having=Aggregation("units") > 2,
        ).result,
        "scan": client.scan(**sales, granularity="all", columns=["units"], limit=1).result,
        "timeBoundary": client.time_boundary(datasource="sales").result,
        "segmentMetadata": client.segment_metadata(**sales, merge=True).result,
    }
    try:
        client.topn(**totals, granularity="all", dimension="shop", metric="absent", threshold=1)
    except IOError as error:
        answers["error"] = str(error)
    return answers


def dbapi():
    cursor = connect(HOST, PORT, header=True, context={"sqlTimeZone": "Asia/Tokyo"}).cursor()
    query = "SELECT __time, units, price FROM sales WHERE shop = %(shop)s"
    answers = {"rows": cursor.execute(query, {"shop": "it's east"}).fetchall()}
    answers["none"] = cursor.execute(query, {"shop": "nowhere"}).fetchall()
    answers["columns"] = [column[0] for column in cursor.description]
    try:
        cursor.execute("SELECT absent FROM sales").fetchall()
    except ProgrammingError as error:
        answers["error"] = str(error)
    return answers


def inspection():
    engine = sqlalchemy.create_engine(f"druid://{HOST}:{PORT}/druid/v2/sql/", pool_pre_ping=True)
    inspector = sqlalchemy.inspect(engine)
    sales = sqlalchemy.Table("sales", sqlalchemy.MetaData(), autoload_with=engine, schema="druid")
    units = sqlalchemy.func.sum(sales.c.units).label("units")
    best = sqlalchemy.select(sales.c.shop, units).group_by(sales.c.shop).order_by(units.desc()).limit(2)
    return {
        "schemas": inspector.get_schema_names(),
        "tables": inspector.get_table_names("druid"),
        "exists": [inspector.has_table(name) for name in ("sales", "absent")],
        "columns": [[column.name, type(column.type).__name__, column.nullable] for column in sales.columns],
        "best": [list(row) for row in engine.connect().execute(best)],
    }


print(json.dumps({"native": native, "dbapi": dbapi, "inspection": inspection}[sys.argv[2]]()))
