// A slip's QR code carries the code after "#". Move it to the form and out of the history.
if (location.hash) {
  document.querySelector("[name=code]").value = location.hash.slice(1);
  document.querySelector("[name=password]").focus();
  history.replaceState(null, "", location.pathname);
}
