// The page's language, as models/basics/language.py has it. A page that names none is in English.
const Language = (() => {
  const ENGLISH = { code: "en", messages: {}, plurals: "", decimal: ".", thousands: ",", percent: "{figure}%", money: "{currency}{figure}" };
  let [stated, language] = [undefined, ENGLISH];

  function spoken() {
    const now = globalThis.document?.querySelector("[data-language]")?.dataset.language;
    if (now !== stated) [stated, language] = [now, now ? JSON.parse(now) : ENGLISH];
    return language;
  }

  const filled = (message, values) => message.replace(/\{(\w+)\}/g, (_, name) => values[name]);
  const withMarks = (figure) => figure.replace(/[.,]/g, (mark) => (mark === "." ? spoken().decimal : spoken().thousands));

  // `options` are those of toLocaleString. The marks are the server's, so that the two agree.
  const number = (value, options = {}) => withMarks(value.toLocaleString("en", options)).replace("-", "−");

  return Object.freeze({
    spoken,
    filled,
    number,
    percent: (figure) => filled(spoken().percent, { figure }),
    money: (figure, currency) => filled(spoken().money, { figure, currency }),
  });
})();

// scripts/languages.py finds the messages of these three, so each must be written out in the call.
const say = (message, values = {}) => Language.filled(Language.spoken().messages[message]?.[0] ?? message, values);
const sayAs = (context, message, values = {}) => Language.filled(Language.spoken().messages[`${context}\x04${message}`]?.[0] ?? message, values);
const sayCount = (count, one, many, values = {}) => {
  const { messages, plurals } = Language.spoken();
  const forms = messages[one];
  const own = forms && (forms[plurals[count < 200 ? count : 100 + (count % 100)]] ?? forms.at(-1));
  return Language.filled(own ?? (count === 1 ? one : many), { count: Language.number(count), ...values });
};

globalThis.document?.addEventListener("change", ({ target }) => {
  if (!target.matches(".language select")) return;
  const address = new URL(location.href);
  address.searchParams.set("lang", target.value);
  location.assign(address);
});
