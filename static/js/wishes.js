// Saves each tap without leaving the page. The form works without this script too.
(function () {
  const form = document.getElementById("wishes");
  const status = document.getElementById("wish-status");
  let lastTap = Promise.resolve();

  function tell(message, saved) {
    status.textContent = message;
    status.dataset.saved = saved;
  }

  function show(answer) {
    Object.keys(answer.days).forEach(function (date) {
      const button = document.getElementById("day-" + date);
      button.dataset.mark = answer.days[date].mark;
      button.value = date + "/" + answer.days[date].mark;
      button.classList.toggle("near", answer.days[date].near);
    });
    Object.keys(answer.counters).forEach(function (kind) {
      document.getElementById("count-" + kind).textContent = answer.counters[kind];
    });
    tell(answer.message, answer.saved);
  }

  function send(button, fields) {
    fields.set("day", button.value);
    return fetch(location.href, { method: "POST", body: fields, headers: { Accept: "application/json" } })
      .then(function (response) { return response.json(); })
      .then(show)
      .catch(function () { tell(form.dataset.failure, false); })
      .then(function () { button.classList.remove("saving"); });
  }

  form.addEventListener("click", function (event) {
    const button = event.target.closest("button.day");
    if (!button) return;
    event.preventDefault();
    button.classList.add("saving");
    // Quick taps wait in line, each with the mode that was chosen when it was made.
    const fields = new URLSearchParams(new FormData(form));
    lastTap = lastTap.then(function () { return send(button, fields); });
  });
})();
