// Keeps "everyone" and the single ticks in step. Without scripts, "everyone" works by itself.
(function () {
  const form = document.getElementById("ticking");
  const everyone = form.querySelector("[name=everyone]");
  const boxes = Array.from(form.querySelectorAll("[name=person]"));
  if (!everyone) return;

  form.addEventListener("change", function (event) {
    if (event.target === everyone) {
      boxes.forEach(function (box) { box.checked = everyone.checked; });
    } else if (event.target.name === "person") {
      everyone.checked = boxes.every(function (box) { return box.checked; });
    }
  });

  // A thousand fields are more than the server takes in one request.
  form.addEventListener("formdata", function (event) {
    event.formData.set("person", event.formData.getAll("person").join(","));
    event.formData.delete("everyone");
  });
})();
