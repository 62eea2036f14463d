from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST

from common.web import page_of
from people.roles import Request
from scheduling.notices import services as notices
from scheduling.notices.wording import messages_of


def notice_list(request: Request) -> HttpResponse:
    page = page_of(request, request.user.notices.all(), 20)
    messages = messages_of(page)
    notices.mark_seen(person=request.user)
    return render(request, "notices/list.html", {"page": page, "news": messages})


@require_POST
def acknowledge(request: Request, notice_id: int) -> HttpResponse:
    notices.acknowledge(notice=get_object_or_404(request.user.notices, pk=notice_id))
    return redirect("notices" if request.POST.get("from") == "notices" else "home")
