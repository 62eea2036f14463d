// Bootstrap turns dark by an attribute, so follow the device's setting before the page is drawn.
// Paper is white whatever the screen is.
(function () {
  const dark = window.matchMedia("(prefers-color-scheme: dark)");

  function paint(isDark) {
    document.documentElement.setAttribute("data-bs-theme", isDark ? "dark" : "light");
  }

  paint(dark.matches);
  window.addEventListener("beforeprint", function () { paint(false); });
  window.addEventListener("afterprint", function () { paint(dark.matches); });
})();
