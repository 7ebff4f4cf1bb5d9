import { Front, type Region, type Site } from "./fronts.ts";

// A column that is upside down is the mirror image of an upright one, under x → −x and F → −F. So the Riemann
// problem and the saturated zones are solved only with gravity downwards, and reflected otherwise.

export const isUpturned = ({ polygons }: Region): boolean => polygons.drive.gravity < 0;

/** Fronts share their regions, so the image of an image must be the region itself. */
const images = new WeakMap<Region, Region>();

export function mirroredRegion(region: Region): Region {
  let image = images.get(region);
  if (!image) {
    image = { ...region, polygons: region.polygons.mirrored, flux: region.flux && -region.flux };
    images.set(region, image).set(image, region);
  }
  return image;
}

export function mirroredSite(site: Site | undefined): Site | undefined {
  if (site?.type === "junction") return { ...site, above: site.below, below: site.above };
  return site && { ...site, type: site.type === "top" ? "bottom" : "top" };
}

/** The images of fronts that are listed from the top down, again from the top down. */
export function mirroredFronts(fronts: Front[]): Front[] {
  return fronts.toReversed().map(({ x, t, speed, above, below, site, held, pressure, relaxation }) => {
    const [upper, lower] = [below, above].map(mirroredRegion);
    const image = new Front(0 - x, t, 0 - speed, upper, lower, mirroredSite(site));
    return Object.assign(image, { held, pressure, relaxation });
  });
}
