/** Local times, against Python's zoneinfo. */
import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { parseTable } from "../../../src/index.js";
import { lines } from "../../support/tables.js";

/** Prints local times around each change of the clocks, and their instants: none where the time does not exist. */
const SCRIPT = `
import json, sys
from datetime import datetime, timedelta, timezone
from zoneinfo import ZoneInfo
zone, pairs = ZoneInfo(sys.argv[1]), []
for days in range(0, 365 * 40):
    day = datetime(1985, 1, 1) + timedelta(days)
    changes = zone.utcoffset(day - timedelta(1)) != zone.utcoffset(day + timedelta(1))
    for minutes in range(0, 1440, 20) if changes else [days % 1440] * (days % 50 == 0):
        local = day + timedelta(minutes=minutes)
        utc = local.replace(tzinfo=zone).astimezone(timezone.utc)
        exists = utc.astimezone(zone).replace(tzinfo=None) == local
        pairs.append([local.isoformat(), utc.strftime("%Y-%m-%dT%H:%M:%S.000Z") if exists else None])
print(json.dumps(pairs))
`;

test.each(["Europe/Berlin", "America/Los_Angeles", "Australia/Lord_Howe", "Asia/Kathmandu", "Pacific/Apia"])(
  "%s",
  (timeZone) => {
    const pairs = JSON.parse(
      execFileSync(process.env.PYTHON ?? "/usr/bin/python3", ["-c", SCRIPT, timeZone], { encoding: "utf8" }),
    );
    const table = parseTable(lines("local,x", ...pairs.map(([local]) => `${local},1`)), { timeZone, onError: "null" });
    expect(table.toColumns().time).toEqual(pairs.map(([, utc]) => utc));
  },
);
