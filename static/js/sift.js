// Narrows long lists of names as one types. Without scripts, the lists just scroll.
(function () {
  if (!document.querySelector("[data-names][data-long]")) return;
  const box = document.getElementById("sift");
  const input = box.querySelector("input");
  const rows = Array.from(document.querySelectorAll("[data-names] > li"));

  function fold(text) {
    return text.normalize("NFD").replace(/[\u0300-\u036f]/g, "").toLowerCase();
  }

  box.hidden = false;
  input.addEventListener("input", function () {
    const words = fold(input.value).split(/\s+/);
    rows.forEach(function (row) {
      const text = fold(row.firstElementChild.textContent);
      row.hidden = !words.every(function (word) { return text.includes(word); });
    });
    box.querySelector("p").textContent = rows.every(function (row) { return row.hidden; }) ? box.dataset.none : "";
  });

  const own = document.querySelector("[data-long] > [data-own]");
  if (own) own.parentElement.scrollTop = own.offsetTop - own.offsetHeight;
})();
