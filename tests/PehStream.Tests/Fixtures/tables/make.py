"""Writes the same six made-up events in each format, with the libraries that astronomers use.

Needs astropy, h5py, pandas, pyarrow, PyYAML and igwn-ligolw. Run it in this folder. Every file of a catalog also has a seventh
row without a distance, and has its distances in Gpc wherever its format keeps a unit.
"""

import json
import warnings

import h5py
import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from astropy.io import fits
from astropy.io.votable import from_table
from astropy.table import MaskedColumn, Table
from astropy.time import Time
from igwn_ligolw import ligolw, lsctables, utils

NAMES = ["PS190402a", "PS190519b", "PS190708a", "PS190821c", "PS191003a", "PS191226b", "PS191230a"]
GPS = np.array([1238230000.25, 1242300000.5, 1246600000.75, 1250400000.125, 1254100000.375, 1261400000.625, 1261700000.0])
GPC = np.array([0.75, 0.5, 0.875, 0.25, 0.625, 0.375, np.nan])
MPC = 1000 * GPC
SEGMENTS = [(1238000000, 1250000000), (1250200000, 1262000000)]


def catalog(time=GPS):
    distance = MaskedColumn(np.nan_to_num(GPC), mask=np.isnan(GPC), unit="Gpc", description="Luminosity distance")
    return Table({"name": NAMES, "time": time, "distance": distance})


def write_fits():
    table = catalog()
    table["spins"] = np.ones((len(GPS), 3), dtype="f4")
    table["flag"] = GPC > 0.5
    table.write("astropy.fits", overwrite=True)
    catalog(Time(GPS, format="gps").tt).write("astropy-time.fits", overwrite=True)

    # As a mission writes it: seconds since a day after 2001 began, in TT, scaled integers with a null, and the live time beside them.
    columns = [
        fits.Column("NAME", "9A", array=NAMES),
        fits.Column("SPECTRUM", "PE()", array=[[1.0] * (i + 1) for i in range(len(GPS))]),
        fits.Column("TIME", "D", unit="s", array=GPS - 662428813),
        fits.Column("DISTANCE", "J", unit="Gpc", null=-1, array=np.nan_to_num(8 * (GPC - 0.125), nan=-1)),
    ]
    starts, stops = np.transpose(SEGMENTS) - 662428813
    events = fits.BinTableHDU.from_columns(columns, name="EVENTS")
    edges = [fits.Column("START", "D", array=starts), fits.Column("STOP", "D", array=stops)]
    live = fits.BinTableHDU.from_columns(edges, name="GTI")
    for each in events, live:
        each.header.update(MJDREFI=51910, MJDREFF=7.428703703703703e-4, TIMEZERO=86400, TIMESYS="TT")
    fits.HDUList([fits.PrimaryHDU(np.zeros((3, 5))), events, live]).writeto("mission.fits", overwrite=True)
    with fits.open("mission.fits", mode="update") as file:
        file["EVENTS"].header.update(TSCAL4=0.125, TZERO4=0.125)

    columns = [
        fits.Column("name", "A9", array=NAMES),
        fits.Column("time", "D25.17", array=GPS),
        fits.Column("distance", "F8.3", unit="Gpc", array=np.nan_to_num(GPC, nan=-999)),
    ]
    fits.TableHDU.from_columns(columns).writeto("ascii.fits", overwrite=True)


def write_votables():
    table = catalog()
    table["note"] = np.array(["a" * i for i in range(len(GPS))], dtype=object)
    table["spins"] = np.ones((len(GPS), 3), dtype="f4")
    table["flag"] = GPC > 0.5
    table["distance"] = table["distance"].astype("f4")
    for kind in "tabledata", "binary", "binary2":
        from_table(table).to_xml(f"{kind}.vot", tabledata_format=kind)


def write_texts():
    catalog().write("astropy.ecsv", overwrite=True)
    catalog(Time(Time(GPS, format="gps").tt, format="isot")).write("astropy-time.ecsv", overwrite=True)
    catalog().write("astropy.tbl", format="ascii.ipac", overwrite=True)
    catalog().write("astropy.mrt", format="ascii.mrt", overwrite=True)


def write_hdf5():
    catalog().write("astropy.hdf5", path="catalog/events", serialize_meta=True, compression=True, overwrite=True)
    catalog(Time(GPS, format="gps")).write("astropy-time.hdf5", path="events", serialize_meta=True, overwrite=True)
    with h5py.File("big-endian.hdf5", "w") as file:
        kinds = [("name", h5py.string_dtype()), ("time", ">f8"), ("distance", ">f4")]
        file["events"] = np.array(list(zip(NAMES, GPS, GPC)), dtype=kinds)
        file["events"].attrs["distance_unit"] = "Gpc"
        file["ring"] = h5py.SoftLink("/ring")
    with h5py.File("lists.hdf5", "w") as file:
        file["H1/name"], file["H1/end_time"], file["H1/other"] = NAMES, GPS, [1, 2]
        file["H1/distance"] = np.nan_to_num(8 * GPC, nan=99).astype("i4")
        file["H1/distance"].attrs.update(units="Gpc", scale_factor=0.125, _FillValue=99)
    masked = catalog()
    masked["distance"].data.data[-1] = 0.1
    masked.write("masked.hdf5", path="events", overwrite=True)
    with h5py.File("masked.hdf5", "a") as file:
        file.create_group("Header").attrs["distance_unit"] = "Gpc"
    with h5py.File("omicron.h5", "w") as file:
        kinds = [("time", "f8"), ("frequency", "f8"), ("tstart", "f8"), ("tend", "f8"), ("snr", "f8"), ("amplitude", "f8")]
        file["triggers"] = np.array([(t, 60, t - 1, t + 1, mpc, 1e-22) for t, mpc in zip(GPS[:-1], MPC)], dtype=kinds)
        file["segments"] = np.array(SEGMENTS, dtype=[("start", "f8"), ("end", "f8")])


def write_outside_references():
    with h5py.File("external-link.hdf5", "w") as file:
        file["events"] = h5py.ExternalLink("astropy-time.hdf5", "/events")
    with h5py.File("external-data.hdf5", "w") as file:
        file.create_dataset("events", (2,), [("time", "f8"), ("distance", "f8")], external=[("astropy.fits", 0, 32)])
    with h5py.File("virtual.hdf5", "w") as file:
        for name in "end_time", "distance":
            layout = h5py.VirtualLayout(GPS.shape, "f8")
            layout[:] = h5py.VirtualSource("lists.hdf5", f"H1/{name}", GPS.shape)
            file.create_virtual_dataset(name, layout)
    with h5py.File("huge.hdf5", "w") as file:
        file.create_dataset("events", (10**9,), [("time", "f8"), ("distance", "f8")], chunks=(1024,))
    with h5py.File("deep.hdf5", "w") as file:
        file.create_group("inner")["again"] = file["/"]


def write_pandas():
    frame = pd.DataFrame({"name": NAMES, "time": GPS, "distance": MPC})
    for orient in "records", "columns", "index", "split", "table":
        frame.to_json(f"pandas-{orient}.json", orient=orient)
    frame.set_index("name").to_json("pandas-named.json")
    with open("lists.json", "w") as file:
        json.dump({"units": {"distance": "Gpc"}, "data": {"name": NAMES, "time": list(GPS), "distance": list(GPC)}}, file)

    dated = frame.assign(time=pd.to_datetime(Time(GPS, format="gps").utc.isot))
    dated.to_json("pandas-epoch.json", date_format="epoch")
    kinds = {"time": pa.time64("us"), "time_ms": pa.time32("ms"), "time_ns": pa.time64("ns")}
    times = {name: pa.array(dated.time.dt.time, kind) for name, kind in kinds.items()}
    pq.write_table(pa.table({"date": dated.time.dt.date, **times, "distance": MPC}), "date-and-time.parquet")
    dated = dated.assign(time=dated.time.dt.as_unit("ns").dt.tz_localize("UTC"))
    dated = dated.assign(distance=GPC.astype("f4"), ifos=[["H1"]] * len(GPS))
    dated.attrs["distance_unit"] = "Gpc"
    dated.to_parquet("pandas.parquet", row_group_size=4, compression="zstd")
    catalog().write("astropy.parquet", overwrite=True)
    names = pa.DictionaryArray.from_arrays(np.zeros(20_000, dtype="i4"), ["a" * 20_000])
    pq.write_table(pa.table({"name": names}), "repeated.parquet", store_schema=False, write_statistics=False)
    fields = [pa.field("time", pa.float64()), pa.field("distance", pa.float64(), metadata={"unit": "Gpc"})]
    pq.write_table(pa.table([GPS, GPC], schema=pa.schema(fields)), "arrow-unit.parquet")


def write_ligolw():
    document = ligolw.Document()
    root = document.appendChild(ligolw.LIGO_LW())
    triggers = root.appendChild(lsctables.SnglInspiralTable.new(["ifo", "channel", "end_time", "end_time_ns", "snr", "chisq"]))
    for time, mpc in zip(GPS[:-1], MPC):
        row = {"ifo": "H1", "channel": 'a,"b\\', "end_time": int(time), "end_time_ns": int(time % 1 * 1e9)}
        triggers.append(triggers.RowType(**row, snr=mpc, chisq=None))
    root.appendChild(lsctables.SnglBurstTable.new(["peak_time", "peak_time_ns", "snr"]))
    names = ["start_time", "start_time_ns", "end_time", "end_time_ns"]
    for kind, spans in (lsctables.SegmentSumTable, [(1230000000, 1270000000)]), (lsctables.SegmentTable, SEGMENTS):
        table = root.appendChild(kind.new(names))
        for start, end in spans:
            table.append(table.RowType(**dict(zip(names, (start, 0, end, 0)))))
    utils.write_filename(document, "ligolw.xml")


warnings.simplefilter("ignore")
for write in write_fits, write_votables, write_texts, write_hdf5, write_outside_references, write_pandas, write_ligolw:
    write()
