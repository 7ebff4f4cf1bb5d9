import type { TemplateResult } from "lit";
import { writeJson } from "../../formats/writeJson.ts";
import { cached } from "../../kernels/cache.ts";
import { messageOf } from "../../kernels/errors.ts";
import { parseScenario } from "../../kernels/scenario/validate.ts";
import type { Editor, Opener } from "../state/roles.ts";
import { controlOf } from "./fields.ts";
import { textInput } from "./inputs.ts";

const jsonOf = cached(writeJson as (value: object) => string);

export function jsonControl(lab: Editor & Opener): TemplateResult {
  return textInput({
    ...controlOf(lab, "json", "JSON", "Applied when you leave the box."),
    rows: 16,
    value: jsonOf(lab.scenario),
    onChange: (text) =>
      void import("../../formats/readJson.ts")
        .then(({ readJson }) => {
          const scenario = parseScenario(readJson(text, "scenario"));
          const { data, narrow } =
            scenario.name === lab.scenario.name ? lab.session : { data: undefined, narrow: undefined };
          lab.open({ scenario, data, narrow }, "still");
        })
        .catch((error: unknown) => lab.refuse("json", { message: messageOf(error), typed: text })),
  });
}
