import { CapillaryLab } from "./element.ts";
import { loadFonts } from "./styles/fonts.ts";

if (!customElements.get("capillary-lab")) {
  loadFonts();
  customElements.define("capillary-lab", CapillaryLab);
}
