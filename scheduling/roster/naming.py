"""What a post is called where several rosters meet."""

from scheduling.models import Post


def full_name(post: Post) -> str:
    """With its roster, unless that has no name or the same one."""
    if post.roster.name in ("", post.name):
        return post.name
    return f"{post.name} · {post.roster}"
