import type { TemplateResult } from "lit";
import type { Model } from "../../kernels/model/model.ts";
import { extent, round, roundUp } from "../../kernels/numbers.ts";
import { getField } from "../../kernels/scenario/edit.ts";
import { readSigned } from "../../kernels/scenario/units.ts";
import type { Editor } from "../state/roles.ts";
import { controlOf, importedAt } from "./fields.ts";
import { numberInput } from "./inputs.ts";

// Fluxes and pressures, which a scenario with physical units holds as text.

type Kind = "flux" | "pressure";

function unitOf({ scales: { units } }: Model, kind: Kind): string | undefined {
  return units
    ? kind === "flux"
      ? `${units.length}/${units.time}`
      : units.pressure.replace(" H₂O", "H2O")
    : undefined;
}

/** A number in the scenario's own unit, as the scenario writes it. */
export function written(model: Model, kind: Kind, value: number): number | string {
  const unit = unitOf(model, kind);
  return unit ? `${value} ${unit}` : value;
}

/** A flux that the column can just carry, or a pressure in the middle of its curve. */
export function typical({ rock, scales }: Model, kind: Kind): number {
  return roundUp(
    kind === "flux" ? rock.mobility.height * scales.pores : Math.abs(rock.capillary.imbibition(0.5)) || 1,
  );
}

interface AmountOptions {
  /** The slider's reach, in typical amounts. It grows to hold the value. */
  range: [number, number];
  /** Makes it optional: what the lab uses when it is left empty. */
  automatic?: number;
  /** The fields to set for an amount, if they are more than this one. */
  fields?: (amount: number | string | undefined) => Record<string, unknown>;
}

export function amountField(
  lab: Editor,
  path: string,
  kind: Kind,
  label: string,
  help: string,
  options: AmountOptions,
): TemplateResult {
  const { model } = lab.analysis;
  const unit = unitOf(model, kind);
  const si = (text: string): number => readSigned(text, kind === "flux" ? "conductivity" : kind, path).si;
  const shown = (amount: unknown): number | undefined =>
    typeof amount === "string" && unit ? round(si(amount) / si(unit), 9) : (amount as number | undefined);
  const value = shown(getField(lab.scenario, path));
  const reach = options.range.map((share) => share * typical(model, kind));
  return numberInput({
    ...controlOf(lab, path, label, `${help}${unit ? `, in ${unit.replace("H2O", " H₂O")}` : ""}.`),
    value,
    imported: shown(importedAt(lab, path)),
    range: extent([...reach, value ?? 0]),
    scale: model.flow.richards ? "root" : undefined,
    automatic: options.automatic,
    onChange(typed) {
      const amount = typed === undefined ? undefined : written(model, kind, typed);
      lab.change(options.fields?.(amount) ?? { [path]: amount }, path);
    },
  });
}
