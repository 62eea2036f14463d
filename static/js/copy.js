// Shows the buttons that copy a field's text. Without scripts, people select it by hand.
for (const button of document.querySelectorAll("[data-copy]")) {
  button.hidden = false;
  button.addEventListener("click", () => {
    document.getElementById(button.dataset.copy).select();
    // navigator.clipboard needs HTTPS, which a unit's own network often lacks.
    if (document.execCommand("copy")) button.nextElementSibling.textContent = button.dataset.done;
    button.focus();
  });
}
