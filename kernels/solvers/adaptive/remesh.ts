import { limitedSlope } from "../../discretisation/grid.ts";
import { clamp } from "../../numbers.ts";
import { interpolateHistory } from "./history.ts";
import { Cell, Face } from "./mesh.ts";

/** A cell splits above this many times its wanted width, and two join if they are together below that many. */
const SPLIT = 1.5;
const JOIN = 1.1;
/** Steps for which the halves of a cell with memory stay apart. Each change of history jolts S, which would split it again. */
const GRACE = 10;

/** The fields that are averaged, as opposed to those that a new cell copies. */
const AVERAGED = ["S", "p", "dynamicPressure", "minSaturation", "predicted"] as const;

const widthOf = ({ top, bottom }: Cell): number => bottom.x - top.x;
const lastWidthOf = ({ top, bottom }: Cell): number => bottom.lastX - top.lastX;

function childOf(parent: Cell, top: Face, bottom: Face): Cell {
  const child = new Cell(parent.segment, top, bottom, parent.baseTau);
  child.branch = parent.branch;
  child.minWidth = parent.minWidth;
  child.memory.set(parent.memory);
  return child;
}

/** Halves a cell. Each field keeps its limited slope, and is taken as level beside the end of a segment. */
function split(above: Cell, parent: Cell, below: Cell): Cell[] {
  const middle = new Face((parent.top.x + parent.bottom.x) / 2);
  middle.lastX = (parent.top.lastX + parent.bottom.lastX) / 2;
  const [upper, lower] = [childOf(parent, parent.top, middle), childOf(parent, middle, parent.bottom)];
  const offset = (a: number, b: number, c: number, width: typeof widthOf): number =>
    (limitedSlope(b - a, c - b, width(above) + 2 * width(parent) + width(below), width(parent)) *
      width(parent)) /
    4;
  for (const key of AVERAGED) {
    const rise = offset(above[key], parent[key], below[key], widthOf);
    [upper[key], lower[key]] = [parent[key] - rise, parent[key] + rise];
  }
  const rise = offset(above.last.S, parent.last.S, below.last.S, lastWidthOf);
  [upper.last.S, lower.last.S] = [parent.last.S - rise, parent.last.S + rise];
  upper.grace = lower.grace = parent.rock.law.memory > 0 ? GRACE : 0;
  return [upper, lower];
}

function join(upper: Cell, lower: Cell): Cell {
  const joined = childOf(upper, upper.top, lower.bottom);
  for (const key of AVERAGED)
    joined[key] = upper[key] + ((lower[key] - upper[key]) * widthOf(lower)) / widthOf(joined);
  joined.last.S = upper.last.S + ((lower.last.S - upper.last.S) * lastWidthOf(lower)) / lastWidthOf(joined);
  return joined;
}

const splits = (cell: Cell): boolean => widthOf(cell) > SPLIT * cell.wantedWidth;
const joins = (upper: Cell, lower: Cell): boolean =>
  upper !== lower &&
  upper.grace + lower.grace === 0 &&
  lower.bottom.x - upper.top.x < JOIN * Math.min(upper.wantedWidth, lower.wantedWidth);

/**
 * The mesh with its cells split and joined towards their wanted widths, or the same list if none is. Mass is kept at
 * both time levels. Without a `backlash` the cells have no history yet.
 */
export function remesh(cells: Cell[], backlash?: number): Cell[] {
  let fresh: Cell[] | undefined;
  const inherit = (cell: Cell, near: Cell, far: Cell, weight: number): Cell => {
    if (backlash !== undefined && cell.rock.law.memory > 0)
      interpolateHistory(
        cell,
        near,
        far,
        weight,
        { S: clamp(cell.S, 0, 1), p: cell.p - cell.dynamicPressure },
        backlash,
      );
    return cell;
  };
  for (let i = 0; i < cells.length; i++) {
    const cell = cells[i];
    const below = i + 1 < cells.length && cells[i + 1].segment === cell.segment ? cells[i + 1] : cell;
    if (splits(cell)) {
      const above = i > 0 && cells[i - 1].segment === cell.segment ? cells[i - 1] : cell;
      const [upper, lower] = split(above, cell, below);
      (fresh ??= cells.slice(0, i)).push(inherit(upper, cell, above, 0), inherit(lower, cell, below, 0));
    } else if (joins(cell, below)) {
      const joined = join(cell, below);
      (fresh ??= cells.slice(0, i)).push(inherit(joined, cell, below, widthOf(below) / widthOf(joined)));
      i++;
    } else fresh?.push(cell);
  }
  return fresh ?? cells;
}
