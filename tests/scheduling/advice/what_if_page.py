"""Using the what-if page of June 2027."""

from tests.factories import run_jobs

PAGE = "/months/2027-06/what-if/"


def compared(client, **choices):
    client.post(PAGE, choices)
    run_jobs()
    return client.get(PAGE)


def adopt(client, page, label):
    [row] = [row for row in page.context["table"].rows if row.label == label]
    fields = {"run": page.context["run"].pk, "row": row.number}
    return client.post(f"{PAGE}adopt/", fields, follow=True).text
