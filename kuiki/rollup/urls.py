from django.urls import path

from kuiki.rollup.views import groups, peers, submissions, sums

app_name = "rollup"
urlpatterns = [
    path("areas/<str:code>/submissions/", submissions.listing, name="submissions"),
    path("areas/<str:code>/submissions/<int:number>/", submissions.one, name="submission"),
    path("areas/<str:code>/submissions/new/<slug:subject>/", submissions.submit, name="submit"),
    path("areas/<str:code>/peers/", peers.compare, name="peers"),
    path("areas/<str:code>/groups/", groups.listing, name="groups"),
    path("areas/<str:code>/groups/new/", groups.edit, name="new_group"),
    path("areas/<str:code>/groups/<int:group>/edit/", groups.edit, name="edit_group"),
    path("areas/<str:code>/groups/<int:group>/members/", groups.members, name="group_members"),
    path("areas/<str:code>/groups/<int:group>/share/<slug:subject>/", submissions.submit, name="share"),
    path("areas/<str:code>/rollup/difference/", sums.difference, name="difference"),
]
# The same three pages serve a prefecture, a group and the nation.
for prefix, root, arguments in (
    ("", "rollup", {}),
    ("group_", "groups/<int:group>", {}),
    ("nation_", "nation", {"nation": True}),
):
    urlpatterns += [
        path(f"areas/<str:code>/{root}/", sums.emissions, arguments, name=f"{prefix}emissions"),
        path(
            f"areas/<str:code>/{root}/municipalities/", sums.municipalities, arguments, name=f"{prefix}municipalities"
        ),
        path(f"areas/<str:code>/{root}/targets/", sums.targets, arguments, name=f"{prefix}targets"),
    ]
