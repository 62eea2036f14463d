// Bootstrap turns dark by an attribute, so follow the device's setting before the page is drawn.
if (window.matchMedia("(prefers-color-scheme: dark)").matches) {
  document.documentElement.setAttribute("data-bs-theme", "dark");
}
