"""The search for the best roster by wishes, on arrays. docs/performance.md explains the method.

Read from the top down: `planning` runs one solve, `stages` takes the goals in order, `engine`
maximises one goal over a unit's parts, and `turns` chooses between `columns` and `compact`.
"""
