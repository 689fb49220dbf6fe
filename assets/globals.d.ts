// For the type check alone: what other libraries put on the page, and what ours may assume of it.

type ControlId = { field?: string; lever?: string; part?: string; limit?: string; view?: string };

interface Window {
  dash_clientside: {
    set_props?(id: string | ControlId, props: object): void;
    callback_context?: Record<"inputs_list" | "states_list", { id: ControlId; value: unknown }[][]>;
    no_update?: symbol;
    // Ours, for ClientsideFunction.
    levers?: object;
    navigation?: object;
    requests?: object;
  };
  dash_ag_grid: { getApi(id: string): Grid; getApiAsync(id: string): Promise<Grid> };
  Plotly: Record<"react" | "relayout" | "purge" | "downloadImage", (...parts: unknown[]) => void>;
}

interface Grid {
  stopEditing(): void;
  forEachNode(visit: (node: { data: Record<string, string> }) => void): void;
  getFocusedCell(): { rowIndex: number } | null;
  ensureIndexVisible(row: number, place?: "middle"): void;
  ensureColumnVisible(column: string): void;
}

// An element that Plotly has drawn in.
interface Plot {
  layout: { width: number; height: number; margin: Record<"l" | "r" | "t" | "b", number>; xaxis: { range: number[] }; meta?: Record<string, string> };
  on(event: "plotly_click", listener: (click: { points: Record<string, string>[] }) => void): void;
}

// A selector does not say which kind of element it finds, so it may be any that the scripts use.
type Found = HTMLElement &
  Plot &
  Pick<HTMLInputElement, "value" | "name" | "disabled" | "placeholder" | "select" | "selectionStart" | "selectionEnd" | "defaultValue" | "setCustomValidity" | "reportValidity"> &
  Pick<HTMLAnchorElement, "href" | "search" | "hash"> &
  Pick<HTMLDetailsElement, "open">;

interface ParentNode {
  querySelector(selectors: string): Found | null;
  querySelectorAll(selectors: string): NodeListOf<Found>;
}

interface Element {
  closest(selectors: string): Found | null;
}

interface Document {
  addEventListener<Name extends string>(
    type: Name,
    listener: (event: (Name extends keyof DocumentEventMap ? DocumentEventMap[Name] : Event) & { target: Found }) => void,
    options?: boolean,
  ): void;
}

type Make = <Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties?: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Node | string)[]
) => HTMLElementTagNameMap[Tag];
