/** Time zones. A wall time is what a zone's clocks show, counted in milliseconds as if that were UTC. */
import { FixedOffsetZone, IANAZone, type Zone } from "luxon";
import { UserError } from "./errors.ts";

export const DAY_MS = 86_400_000;

const FIXED_OFFSET = /^(?:UTC|GMT)?([+-])([01]?\d|2[0-3])(?::?([0-5]\d))?$/;

/** The zone with an IANA name or an offset such as `+05:30`. */
export function findZone(name: string): Zone | undefined {
  if (/^(UTC|GMT|Z|Etc\/UTC)$/i.test(name)) return FixedOffsetZone.utcInstance;
  const [, sign, hours, minutes = "0"] = FIXED_OFFSET.exec(name) ?? [];
  if (sign) return FixedOffsetZone.instance(Number(`${sign}1`) * (Number(hours) * 60 + Number(minutes)));
  const zone = IANAZone.create(name);
  return zone.isValid ? zone : undefined;
}

export function zoneNamed(name: string): Zone {
  const zone = findZone(name);
  if (!zone) throw new UserError("InvalidTimeZone", `${JSON.stringify(name)} is not a time zone`);
  return zone;
}

export function offsetMs(zone: Zone, timeMs: number): number {
  return Math.round(zone.offset(timeMs) * 60_000);
}

/** A wall time that occurs twice means the first; one that is skipped moves on by the length of the gap. */
export function fromWallTime(zone: Zone, wallMs: number): number {
  const [before, after] = [offsetMs(zone, wallMs - DAY_MS), offsetMs(zone, wallMs + DAY_MS)];
  const holds = (offset: number) => offsetMs(zone, wallMs - offset) === offset;
  return wallMs - (!holds(before) && holds(after) ? after : before);
}
