from django import template

from scheduling.setup.calendar.holidays import suggested_holidays

register = template.Library()
register.simple_tag(suggested_holidays)
