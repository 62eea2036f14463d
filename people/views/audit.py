from django.http import HttpResponse
from django.shortcuts import render

from people.audit_search import search_audit
from people.forms.audit import AuditSearchForm
from people.models import Role
from people.web import Request, allow, page_of


@allow(Role.ADMIN)
def audit_log(request: Request) -> HttpResponse:
    form = AuditSearchForm(request.GET)
    page = page_of(request, search_audit(**form.cleaned_data) if form.is_valid() else [])
    return render(request, "people/audit.html", {"form": form, "page": page})
