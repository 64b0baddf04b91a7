"""Works the review mode as a person would: with the keyboard, a mouse or a finger."""

from pages import rows

PX_A_MILLIMETRE = 4


class Reviewer:
    """Opens the review on `page`, and saves to `folder`. It uses the mouse."""

    def __init__(self, page, folder):
        self.page, self.folder = page, folder
        # Without a listener from the start, the browser's own dialog may open before one is in place.
        page.on("filechooser", lambda _: None)
        self.open()

    def open(self):
        if not self.page.locator(".tools").is_visible():
            self.hit(self.page.get_by_role("button", name="Review", exact=True))

    def hit(self, target, **where):
        target.click(**where)

    def drag(self, target, start, end):
        """Drags on `target` from one distance in px from its left edge to another."""
        target.scroll_into_view_if_needed()
        box = target.bounding_box()
        self.page.mouse.move(box["x"] + start, box["y"] + 60)
        self.page.mouse.down()
        self.page.mouse.move(box["x"] + end, box["y"] + 60, steps=4)
        self.page.mouse.up()

    def do(self, *commands):
        for command in commands:
            self.hit(self.page.locator(f"[data-command={command}]"))

    def go_to(self, time):
        self.page.get_by_label("Go to").fill("")
        self.page.get_by_label("Go to").fill(f"{time:.3f}")
        self.page.keyboard.press("Enter")

    def place(self, time):
        """How far `time` is from the strip's left edge, in px."""
        label = self.page.locator(".beat[data-time]").first
        x = float(label.locator("text").get_attribute("x"))
        speed = float(self.page.get_by_label("Speed").input_value())
        return x + (time - float(label.get_attribute("data-time"))) * speed * PX_A_MILLIMETRE

    def hit_strip(self, time):
        self.hit(self.page.locator(".strip"), position={"x": self.place(time), "y": 60})

    def choose(self, time):
        self.go_to(time - 1.2)
        self.hit_strip(time)

    def add(self, time):
        self.go_to(time)
        self.do("add")
        self.hit_strip(time + 0.02)

    def move_limit(self, side, ms):
        """Moves the P onset (0) or offset (1) of the chosen beat. The close-up shows 570 ms."""
        closeup = self.page.locator(".closeup")
        x = float(self.page.locator(".handle circle").nth(side).get_attribute("cx"))
        self.drag(closeup, x, x + ms * closeup.bounding_box()["width"] / 570)

    def select(self, first, last):
        """Selects the beats from the time `first` to the time `last`."""
        self.choose(first)
        self.do("select")
        self.go_to(last + 0.1)

    def save(self):
        """Saves the table under the name that the page gives it, and returns its rows."""
        with self.page.expect_download() as waiting:
            self.do("save")
        path = self.folder / waiting.value.suggested_filename
        waiting.value.save_as(path)
        return rows(path.read_text())

    def table(self):
        """Saves, and gives the action and value of each row."""
        return [(row["action"], row["value"]) for row in self.save()]

    def load(self, content):
        """Loads a file of these bytes, and returns what the page says of it."""
        self.page.keyboard.press("Escape")
        self.page.evaluate("document.querySelector('#message').textContent = ''")
        with self.page.expect_file_chooser() as waiting:
            self.do("load")
        waiting.value.set_files({"name": "t.csv", "mimeType": "text/csv", "buffer": content})
        self.page.locator("#message", has_text="t.csv").wait_for()
        return self.message

    def renew(self, shell):
        """Saves, runs the command that the page gives, and reloads. It returns the row of `atria`."""
        self.save()
        [row] = rows(shell(self.page.text_content("#renewal")))
        self.page.reload()
        self.open()
        return row

    @property
    def message(self):
        return self.page.inner_text("#message")

    @property
    def status(self):
        """The line under the strip, on the chosen beat."""
        return " ".join(self.page.inner_text("#chosen").split())


class Finger(Reviewer):
    def hit(self, target, **where):
        target.tap(**where)

    def drag(self, target, start, end):
        target.scroll_into_view_if_needed()
        box, session = target.bounding_box(), self.page.context.new_cdp_session(self.page)
        path = [start, (start + end) / 2, end]
        for kind, x in zip(["touchStart", "touchMove", "touchMove"], path, strict=True):
            point = {"x": box["x"] + x, "y": box["y"] + 60}
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})


class Typist(Reviewer):
    KEYS = {
        **{label: label.lower() for label in "NAVQ"},
        **{"delete": "d", "noP": "p", "select": "s", "exclude": "x", "af": "f", "notAf": "Shift+F"},
        **{"episode": "w", "next": "Enter", "previous": "Shift+Enter"},
        **{"undo": "Control+z", "redo": "Control+Shift+Z", "save": "Control+s", "load": "Control+o"},
    }

    def hit(self, target, **where):
        target.press("Enter")

    def press(self, *keys):
        for key in keys:
            self.page.keyboard.press(key)

    def do(self, *commands):
        self.press(*(self.KEYS[command] for command in commands))

    def choose(self, time):
        self.go_to(time - 0.05)

    def add(self, time):
        self.go_to(time)
        self.press("i", "Enter")

    def move_limit(self, side, ms):
        self.press("oe"[side], *["Shift+ArrowLeft" if ms < 0 else "Shift+ArrowRight"] * (abs(ms) // 10))
        self.press("Escape")
