import sans from "@fontsource-variable/source-sans-3/files/source-sans-3-latin-wght-normal.woff2";
import greekItalic from "@fontsource/stix-two-text/files/stix-two-text-greek-400-italic.woff2";
import italic from "@fontsource/stix-two-text/files/stix-two-text-latin-400-italic.woff2";
import roman from "@fontsource/stix-two-text/files/stix-two-text-latin-400-normal.woff2";

const FACES: [family: string, url: string, descriptors: FontFaceDescriptors][] = [
  ["Source Sans 3", sans, { weight: "200 900" }],
  ["STIX Two Text", roman, {}],
  ["STIX Two Text", italic, { style: "italic" }],
  ["STIX Two Text", greekItalic, { style: "italic", unicodeRange: "U+0370-03FF" }],
];

/** Fonts cannot be declared inside a shadow root, and a canvas does not load them by itself. */
export function loadFonts(): void {
  for (const [family, url, descriptors] of FACES) {
    const face = new FontFace(family, `url(${url})`, { ...descriptors, display: "swap" });
    document.fonts.add(face);
    // The system's fonts serve if one fails.
    face.load().catch(() => undefined);
  }
}
