import { deflateSync, inflateSync, strFromU8, strToU8 } from "fflate";
import { InputError } from "../kernels/errors.ts";
import type { Scenario } from "../kernels/scenario/schema.ts";
import { crc32 } from "./checksum.ts";
import { parseSession, type Session } from "./session.ts";

// A link's fragment is "v1." + the session's JSON, deflated and in base64url, + "." + the JSON's CRC-32.

const LINK_VERSION = 1;
const MOST_CHARACTERS = 1_000_000;
const MOST_BYTES = 4_000_000;

const hex = (bytes: Uint8Array): string => crc32(bytes).toString(16).padStart(8, "0");

export function writeLink(session: Session): string {
  const json = strToU8(JSON.stringify(session));
  const base64 = btoa(strFromU8(deflateSync(json, { level: 9 }), true));
  return `v${LINK_VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}.${hex(json)}`;
}

export function isLink(fragment: string): boolean {
  return /^v\d+\./.test(fragment);
}

export function readLink(fragment: string): Session {
  if (fragment.length > MOST_CHARACTERS) throw new InputError("link", "is longer than a million characters");
  // Mail and chat programs take a sentence's last mark for part of the link.
  const [version, payload, checksum] = fragment.replace(/[.,;)>\s]{1,4}$/, "").split(".");
  if (Number(version.slice(1)) > LINK_VERSION) {
    throw new InputError(
      "link",
      `is version ${version.slice(1, 9)}, newer than this lab reads; update Capillary Lab`,
    );
  }
  let parsed: unknown;
  try {
    const packed = strToU8(atob(payload.replaceAll("-", "+").replaceAll("_", "/")), true);
    const json = inflateSync(packed, { out: new Uint8Array(MOST_BYTES) });
    if (hex(json) === checksum) parsed = JSON.parse(strFromU8(json));
  } catch {
    // Reported below, as is a wrong checksum.
  }
  if (parsed === undefined)
    throw new InputError("link", "is damaged or cut short; copy the whole of it again");
  return parseSession(parsed);
}

/** Eight characters that tie the names of exported files to one scenario. */
export function fingerprint(scenario: Scenario): string {
  return hex(strToU8(JSON.stringify(scenario)));
}

/** What figures and videos carry inside them, so that opening one restores its scenario. */
export function provenance(scenario: Scenario): string {
  return `capillary-lab#${writeLink({ version: 1, scenario })}`;
}

export function findProvenance(bytes: Uint8Array): Session | null {
  const found = /capillary-lab#(v\d+\.[\w-]+\.[\da-f]{8})/.exec(new TextDecoder("latin1").decode(bytes));
  return found && readLink(found[1]);
}
