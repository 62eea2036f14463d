from django.http import HttpResponse
from django.shortcuts import render

from common.web import page_of
from people.audit.forms import AuditSearchForm
from people.audit.search import search_audit
from people.models import Role
from people.roles import Request, allow


@allow(Role.ADMIN)
def audit_log(request: Request) -> HttpResponse:
    form = AuditSearchForm(request.GET)
    page = page_of(request, search_audit(**form.cleaned_data) if form.is_valid() else [])
    return render(request, "audit/log.html", {"form": form, "page": page})
