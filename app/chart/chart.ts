import { html, LitElement, nothing, render, type PropertyValues, type TemplateResult } from "lit";
import type uPlot from "uplot";
import { laidOut, type Figure, type Handle } from "../../formats/figure/figure.ts";
import type { Theme } from "../../formats/figure/style.ts";
import { cached } from "../../kernels/cache.ts";
import { clamp } from "../../kernels/numbers.ts";
import { defer } from "../deferred.ts";
import { math } from "../notation.ts";
import type { Cursor } from "../state/cursor.ts";
import { drawSoon } from "./drawQueue.ts";
import { createPlot, shareOf, sizeWithin, valueOf } from "./plot.ts";

export interface ChartActions {
  hover(x: number | null): void;
  drag(handle: Handle, S: number): void;
  pick?: (x: number, y: number) => void;
  /** Of a plane: hears where the pointer is, or null once it has left, and whether it is pressed. */
  follow?: (point: [number, number] | null, pressed: boolean) => void;
  zoom?: (range: [number, number] | undefined) => void;
}

const LATER_VALUES = defer(() => import("./values.ts"));

const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.01,
  ArrowDown: -0.01,
  ArrowRight: 0.01,
  ArrowUp: 0.01,
  Home: -1,
  End: 1,
};

const onPage = cached(laidOut);

/** One figure, filling the box that it is given, with the shared cursor and any handles over it. */
export class LabChart extends LitElement {
  static override properties = { figure: {}, theme: {}, magnification: {} };

  declare figure: Figure;
  declare theme: Theme;
  declare magnification: number;
  declare cursor: Cursor;
  declare actions: ChartActions;
  private plot: uPlot | undefined;
  private plotKind = "";
  private readonly overlay = Object.assign(document.createElement("div"), { className: "overlay" });
  private readonly resizing = new ResizeObserver(() => drawSoon(this.draw));

  /** uPlot's nodes live in the lab's own shadow root, where its CSS is. */
  protected override createRenderRoot(): HTMLElement {
    return this;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizing.observe(this);
    this.cursor.listeners.add(this.drawOverlay);
    document.fonts.addEventListener("loadingdone", this.draw);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizing.disconnect();
    this.cursor.listeners.delete(this.drawOverlay);
    document.fonts.removeEventListener("loadingdone", this.draw);
    this.plot?.destroy();
    this.plot = undefined;
  }

  protected override updated(changed: PropertyValues): void {
    if (changed.size === 0) return;
    this.drawOverlay();
    drawSoon(this.draw);
  }

  protected override render(): TemplateResult {
    const { absent } = this.figure;
    return html`<div class="plot"></div>
      ${absent ? html`<p class="absent"><span>${math(absent)}</span></p>` : nothing}`;
  }

  private readonly draw = (): void => {
    const box = this.querySelector<HTMLElement>(".plot");
    if (!box || box.clientWidth < 80 || box.clientHeight < 60) return;
    const zoomable = this.actions.zoom !== undefined;
    const kind = [this.theme, this.magnification, zoomable, this.figure.upright].join();
    if (!this.plot || kind !== this.plotKind) {
      this.plot?.destroy();
      this.plotKind = kind;
      this.plot = this.create(box, zoomable);
    }
    const size = sizeWithin(box, onPage(this.figure), this.magnification);
    if (this.plot.width !== size.width || this.plot.height !== size.height) this.plot.setSize(size);
    // Makes uPlot ask for the ranges again, and redraw.
    this.plot.setData(this.plot.data);
    this.plot.redraw(false, true);
    this.plot.ctx.canvas.ariaLabel = `${this.figure.title}. ${this.figure.absent ?? this.figure.caption}`;
    this.drawOverlay();
  };

  private create(box: HTMLElement, zoomable: boolean): uPlot {
    const plot = createPlot(box, {
      figure: () => onPage(this.figure),
      upright: Boolean(this.figure.upright),
      theme: this.theme,
      magnification: this.magnification,
      zoomable,
      onHover: (x) => this.actions.hover(x),
      onSelect: (range) => this.actions.zoom?.(range),
    });
    plot.ctx.canvas.role = "img";
    plot.over.append(this.overlay);
    plot.over.addEventListener(
      "click",
      (event) => event.target === plot.over && this.actions.pick?.(...this.pointAt(event)),
    );
    for (const type of ["pointerdown", "pointermove", "pointerup", "pointerleave"] as const)
      plot.over.addEventListener(type, (event) => {
        if (this.actions.follow && type === "pointerdown") plot.over.setPointerCapture(event.pointerId);
        this.actions.follow?.(type === "pointerleave" ? null : this.pointAt(event), event.buttons === 1);
      });
    plot.over.addEventListener("dblclick", () => this.actions.zoom?.(undefined));
    return plot;
  }

  private pointAt({ clientX, clientY }: MouseEvent): [number, number] {
    const { left, bottom, width, height } = this.overlay.getBoundingClientRect();
    const [across, up] = [(clientX - left) / width, (bottom - clientY) / height];
    const { x, y, upright } = this.figure;
    return upright ? [valueOf(x, 1 - up), valueOf(y, across)] : [valueOf(x, across), valueOf(y, up)];
  }

  private readonly drawOverlay = (): void => {
    const { x, y, handles = [], upright } = this.figure;
    const [along, value] = [x, y].map((axis) =>
      shareOf(axis, (axis.variable && this.cursor.reading[axis.variable]) ?? NaN),
    );
    const [across, up] = upright ? [value, 1 - along] : [along, value];
    const rule = upright
      ? html`<div class="rule level" style="bottom:${100 * up}%"></div>`
      : html`<div class="rule" style="left:${100 * across}%"></div>`;
    const inside = (share: number): boolean => share >= 0 && share <= 1;
    render(
      html`${inside(along) ? rule : nothing}
      ${inside(across) && inside(up) ? html`<div class="spot" style="left:${100 * across}%;bottom:${100 * up}%"></div>` : nothing}
      ${x.variable === "t" && inside(along) && this.matches(":hover") ? LATER_VALUES.loaded?.valuesAt(this.figure, valueOf(x, along)) : nothing}
      ${handles.map((handle) => this.handle(handle))}`,
      this.overlay,
    );
  };

  private handle(handle: Handle): TemplateResult {
    const move = (S: number): void => this.actions.drag(handle, clamp(Math.round(S * 1000) / 1000, 0, 1));
    const percent = (share: number): number => 100 * clamp(share, 0, 1);
    return html`<div
      class="handle"
      role="slider"
      tabindex="0"
      aria-label="${handle.label} on ${this.figure.title}"
      aria-valuemin="0"
      aria-valuemax="1"
      aria-valuenow=${handle.x}
      style="left:${percent(shareOf(this.figure.x, handle.x))}%;bottom:${percent(shareOf(this.figure.y, handle.y))}%"
      @pointerdown=${(event: PointerEvent) => (event.currentTarget as Element).setPointerCapture(event.pointerId)}
      @pointermove=${(event: PointerEvent) => (event.currentTarget as Element).hasPointerCapture(event.pointerId) && move(this.pointAt(event)[0])}
      @keydown=${(event: KeyboardEvent) => {
        if (!(event.key in KEY_STEPS)) return;
        event.preventDefault();
        move(handle.x + KEY_STEPS[event.key]);
      }}
    >
      <span style="--right:${handle.toward[0]};--up:${handle.toward[1]}">${math(handle.label)}</span>
    </div>`;
  }
}

if (!customElements.get("capillary-lab-chart")) customElements.define("capillary-lab-chart", LabChart);
