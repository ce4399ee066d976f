// Asks the questions that Python prepared, compares answers and keeps the score.
import { button, h, spell } from "./dom.js";

// A typed number as [numerator, denominator], or null.
function parse(text) {
  const parts = text.replace(/^\s*x\s*=/, "").split("/").map((part) => /^(\d*)(?:[.,](\d+))?$/.exec(part.trim()));
  if (parts.length > 2 || parts.some((match) => !match?.[0])) return null;
  const [[a, b], [c, d] = [1n, 1n]] = parts.map(([, whole, places = ""]) => [
    BigInt(whole + places),
    10n ** BigInt(places.length),
  ]);
  return c ? [a * d, b * c] : null;
}

function judge({ form, answers }, given) {
  if (form === "set") return given.length === answers.length && given.every((g) => answers.includes(g));
  if (form === "one") return answers.includes(given[0]);
  const [[a, b], [c, d]] = [parse(given[0]), parse(answers[0])];
  return a * d === b * c;
}

export function examiner(questions) {
  const element = h(".ask");
  const marks = new Map(); // true, false, or null for an answer that was only shown
  const open = (frame) => questions[frame]?.find((question) => !marks.has(question));
  const count = (...which) => [...marks.values()].filter((mark) => which.includes(mark)).length;
  const score = () => `Score ${count(true)} of ${count(true, false)}`;

  // Asks all that is open on a frame, and then calls `done`.
  function ask(frame, done) {
    const question = open(frame);
    if (!question) return done();
    const prompt = h(".prompt", { "aria-live": "polite" }, question.prompt);
    const form = h("form.answers", { "aria-label": question.prompt });
    const tally = h("span.score", {}, score());
    function answer(given) {
      const right = given ? judge(question, given) : null;
      marks.set(question, right);
      const key = question.answers.join(question.form === "set" ? ", " : " or ");
      const [look, lead] = right ? ["right", "✓ Right"] : given ? ["wrong", "✗ No. The answer is"] : ["shown", "The answer is"];
      prompt.replaceChildren(h(`b.${look}`, {}, `${lead}: ${key}. `), spell(question.why, false));
      form.replaceChildren(button("continue", "Continue", "", () => ask(frame, done)));
      form.firstChild.focus({ preventScroll: true });
      tally.textContent = score();
    }
    const check = h("button.check", {}, "Check");
    if (question.form === "one") {
      form.append(...question.options.map((text) => button("option", text, text, () => answer([text]))));
    } else if (question.form === "set") {
      const boxes = question.options.map((value) => h("input", { type: "checkbox", value }));
      form.append(...boxes.map((box) => h("label.option", { title: box.value }, box, box.value)), check);
      check.onclick = () => answer(boxes.filter((box) => box.checked).map((box) => box.value));
    } else {
      const input = h("input.number", { "aria-label": "x", autocomplete: "off", size: 12 });
      const hint = h("span.wrong", { role: "alert" });
      form.append("x =", input, check, hint);
      check.onclick = () => {
        if (parse(input.value)) answer([input.value]);
        else hint.textContent = "Type a number, such as 3, 1.5 or 7/3.";
      };
    }
    form.append(button("skip", "Show me", "Show the answer, with no score (PageDown)", () => answer()));
    form.onsubmit = (event) => event.preventDefault();
    const focused = element.closest(".sv").contains(document.activeElement);
    element.replaceChildren(tally, prompt, form);
    if (focused) (form.querySelector("input") ?? element.closest(".sv")).focus({ preventScroll: true });
  }

  // A clicker has two buttons. Back moves through the choices, and Forward gives the one that is marked.
  // With none marked, Forward checks what is ticked or typed, or else shows the answer.
  function forward() {
    const box = element.querySelector(".sv-marked input");
    if (box) {
      box.checked = !box.checked;
      return box.parentElement.classList.remove("sv-marked");
    }
    const filled = [...element.querySelectorAll("input")].some((input) => input.checked || (input.type === "text" && input.value));
    element.querySelector(`.sv-continue, .sv-marked, ${filled ? ".sv-check" : ".sv-skip"}`).click();
  }

  // Says if it marked a choice. After the last one, Back leaves the question.
  function back() {
    const choices = [...element.querySelectorAll(".sv-option")];
    const next = choices.findIndex((choice) => choice.matches(".sv-marked")) + 1;
    choices.forEach((choice, k) => choice.classList.toggle("sv-marked", k === next));
    return next < choices.length;
  }
  return { element, open, ask, score, forward, back, reset: () => marks.clear() };
}
