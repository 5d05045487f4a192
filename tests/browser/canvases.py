"""Looking at what a canvas holds."""

# The share of a canvas that is not clear, and a number that changes with its pixels.
LOOK = """canvas => {
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [covered, sum] = [0, 0];
  for (let at = 3; at < data.length; at += 4) (covered += data[at] > 128), (sum += data[at] * at);
  return { share: (4 * covered) / data.length, sum };
}"""


def until(page, selector, condition):
    node = page(selector).element_handle()
    page.page.wait_for_function(
        f"node => (({{ share, sum }}) => {condition})(({LOOK})(node))", arg=node, polling=100
    )
