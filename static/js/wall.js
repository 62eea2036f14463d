// Keeps the wall screen fresh, and turns the pages of a guard that is too long for it.
(function () {
  const REFRESH_MS = 60000;
  const PAGE_MS = 10000;

  function lists() {
    return Array.from(document.querySelectorAll(".wall-posts"));
  }

  function show(html) {
    const fresh = new DOMParser().parseFromString(html, "text/html").getElementById("wall");
    const places = lists().map(function (list) { return list.scrollTop; });
    document.getElementById("wall").replaceWith(document.adoptNode(fresh));
    lists().forEach(function (list, number) { list.scrollTop = places[number] || 0; });
  }

  // A reload would end on the browser's error page whenever the server restarts.
  // No cookie is sent, so the screen keeps nobody's login alive.
  function refresh() {
    fetch(location.href, { credentials: "omit" })
      .then(function (response) {
        if (response.status === 404) return location.reload(); // The address was turned off.
        if (!response.ok) throw new Error(response.status);
        return response.text().then(show);
      })
      .catch(function () { document.getElementById("wall-offline").hidden = false; });
  }

  function turnPages() {
    lists().forEach(function (list) {
      const isAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 2;
      list.scrollTop = isAtEnd ? 0 : list.scrollTop + 0.85 * list.clientHeight;
    });
  }

  setInterval(refresh, REFRESH_MS);
  setInterval(turnPages, PAGE_MS);
})();
