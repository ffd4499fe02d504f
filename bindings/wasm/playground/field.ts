/** An editor with marks in its text, and remarks under it. */

import { history, historyKeymap, standardKeymap } from "@codemirror/commands";
import { Compartment, EditorState, StateEffect, StateField, Transaction } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, WidgetType } from "@codemirror/view";
import { highlightSpecialChars, keymap, placeholder } from "@codemirror/view";

import type { Remark, Span } from "../js/index.js";
import { button, byId, code, element, prose } from "./dom.js";
import { label, message } from "./language.js";
import type { Remarks } from "./outcome.js";

export interface Highlight extends Span {
  className: string;
}

/** Stands for a mark that has no width. */
class Bar extends WidgetType {
  override toDOM(): HTMLElement {
    return element("span", "empty");
  }
}

const bar = Decoration.widget({ widget: new Bar() });
const setMarks = StateEffect.define<DecorationSet[]>();
const marks = StateField.define<DecorationSet[]>({
  create: () => [],
  update: (layers, change) =>
    change.effects.find((effect) => effect.is(setMarks))?.value ?? layers.map((layer) => layer.map(change.changes)),
  provide: (field) => EditorView.decorations.computeN([field], (state) => state.field(field)),
});

/** A sign for each of thousands of control characters would take seconds to draw. */
const MOST_SIGNS = 2_000;
const signs = new Compartment();

export class Field {
  readonly #view: EditorView;
  readonly #remarks = element("div", "remarks");

  /** With no `onChange`, it can only be read. */
  constructor(id: string, { onChange, isOneLine = false, example = "" }: FieldOptions) {
    const spaces = /[\r\u00a0\u1680\u2000-\u200a\u202f\u205f\u3000]/g;
    const drawSigns = highlightSpecialChars(
      isOneLine
        ? { addSpecialChars: spaces, render: (point) => code(String.fromCodePoint(point), "cm-specialChar") }
        : {},
    );
    const extensions = [
      marks,
      history(),
      keymap.of([{ key: "Enter", run: () => isOneLine }, ...standardKeymap, ...historyKeymap]),
      signs.of(drawSigns),
      EditorState.transactionExtender.of(({ docChanged, newDoc }) => {
        if (!docChanged) return null;
        const isCrowded = [...newDoc.iterLines()].some(
          (line) => line.length > MOST_SIGNS && line.split(/\p{Cc}/u, MOST_SIGNS).length === MOST_SIGNS,
        );
        return { effects: signs.reconfigure(isCrowded ? [] : drawSigns) };
      }),
      placeholder(example),
      EditorView.lineWrapping,
      // A CR is a character like any other.
      EditorState.lineSeparator.of("\n"),
      EditorState.readOnly.of(!onChange),
      EditorView.contentAttributes.of({ "aria-labelledby": `${id}-label`, "aria-multiline": String(!isOneLine) }),
      EditorView.updateListener.of((update) => update.docChanged && onChange?.()),
    ];
    this.#view = new EditorView({ extensions, parent: byId(id) });
    this.#remarks.ariaLive = "polite";
    byId(id).append(this.#remarks);
  }

  get value(): string {
    return this.#view.state.doc.toString();
  }

  set value(insert: string) {
    if (insert === this.value) return;
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    const annotations = Transaction.addToHistory.of(!this.#view.state.readOnly);
    this.#view.dispatch({ changes, annotations, effects: setMarks.of([]) });
  }

  /** Puts in a text that the user has chosen, and lets them go on typing. */
  take(text: string): void {
    this.value = text;
    this.#view.dispatch({ selection: { anchor: text.length } });
    this.#view.focus();
  }

  /** An earlier layer lies on top of a later one. */
  highlight(...layers: Highlight[][]): void {
    const range = ({ start, end, className }: Highlight) =>
      start < end ? Decoration.mark({ class: className }).range(start, end) : bar.range(start);
    this.#view.dispatch({ effects: setMarks.of(layers.map((layer) => Decoration.set(layer.map(range), true))) });
  }

  remark({ error, warnings }: Remarks, more: Highlight[] = []): void {
    const all = [
      ...(error ? [{ remark: error, tone: "error" }] : []),
      ...warnings.map((remark) => ({ remark, tone: "warning" })),
    ];
    const placed = all.filter(({ remark }) => remark.start < remark.end);
    this.highlight(
      placed.map(({ remark: { start, end }, tone }) => ({ start, end, className: `at-${tone}` })),
      more,
    );
    // Warnings of one kind share their words and their suggestion.
    const distinct = all.filter(
      ({ remark }, index) => all.findIndex((one) => one.remark.kind === remark.kind) === index,
    );
    this.#remarks.replaceChildren(...distinct.map(({ remark, tone }, index) => this.#card(remark, tone, index === 0)));
  }

  #card(remark: Remark, tone: string, isPointing: boolean): HTMLElement {
    const { title, details } = message(remark.message);
    const suggestion = remark.suggestion as string | undefined;
    const card = element(
      "div",
      `remark ${tone}${isPointing ? " pointing" : ""}`,
      element("h3", "", ...prose(title)),
      ...details.map((detail) => element("p", "", ...prose(detail))),
      suggestion !== undefined && button(label("take"), suggestion, () => this.take(suggestion)),
    );
    const place = this.#view.coordsAtPos(remark.start)?.left ?? 0;
    card.style.setProperty("--place", `${place - this.#view.dom.getBoundingClientRect().left}px`);
    return card;
  }
}

interface FieldOptions {
  onChange?: () => void;
  isOneLine?: boolean;
  example?: string;
}
