from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import LogoutView
from django.urls import path

from kuiki.areas import views
from kuiki.areas.pages import log, staff

app_name = "areas"
urlpatterns = [
    path("", views.home, name="home"),
    path("areas/", views.area_list, name="list"),
    path("sign-in/", views.SignIn.as_view(), name="sign_in"),
    path("sign-out/", login_not_required(LogoutView.as_view()), name="sign_out"),
    path("password/", views.ChangePassword.as_view(), name="password"),
    path("password/<uidb64>/<token>/", views.SetPassword.as_view(), name="set_password"),
    path("staff/", staff.staff_list, name="staff"),
    path("staff/<int:number>/", staff.person, name="person"),
    path("areas/<str:code>/handover/", staff.handover, name="handover"),
    path("audit-log/", log.audit_log, name="audit_log"),
]
