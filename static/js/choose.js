// A filter applies as soon as it is chosen. Its form also has a button.
document.querySelectorAll("select[data-applies]").forEach(function (select) {
  let isTyping = false;
  select.addEventListener("keydown", function () { isTyping = true; });
  select.addEventListener("pointerdown", function () { isTyping = false; });
  // Arrow keys pass through every option, so the keyboard applies with the button.
  select.addEventListener("change", function () { if (!isTyping) select.form.submit(); });
});
