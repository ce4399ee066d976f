"""The player's HTML, put on a page as other hosts do it."""

import pytest
from playwright.sync_api import expect

import spendcon_viz as sv

# VS Code sets the markup, and then runs a copy of each script at the end of the output's container.
AS_VS_CODE = """html => {
  const container = document.body.appendChild(document.createElement("div"));
  container.innerHTML = html;
  for (const { text, type } of [...container.querySelectorAll("script")]) {
    const copy = Object.assign(document.createElement("script"), { text, type });
    container.appendChild(copy).parentNode.removeChild(copy);
  }
}"""


@pytest.fixture(scope="module")
def html():
    return sv.play(sv.trace(sv.load("money_return")))._repr_mimebundle_()[0]["text/html"]


def test_a_player_and_its_copy_start_as_vs_code_runs_them(page, html):
    page.evaluate(AS_VS_CODE, html)
    page.evaluate(AS_VS_CODE, html)
    first, second = page.locator(".sv-player").all()
    second.locator(".sv-forward").click()
    expect(second.locator(".sv-where")).to_contain_text("1 of")
    expect(first.locator(".sv-where")).to_contain_text("0 of")


def test_only_the_keys_for_saving_and_running_rise_to_the_host(page, html):
    page.evaluate(AS_VS_CODE, html)
    page.evaluate("window.heard = []; addEventListener('keydown', (event) => heard.push(event.key))")
    page.locator(".sv-forward").focus()
    for key in ["ArrowRight", "d", "d", "x", "a", "Delete", "ArrowDown", "Control+s", "Shift+Enter"]:
        page.keyboard.press(key)
    assert page.evaluate("heard") == ["Control", "s", "Enter"]


@pytest.mark.parametrize(
    "darken",
    ["document.body.className = 'vscode-dark'", "document.documentElement.setAttribute('theme', 'dark')"],
    ids=["VS Code", "Colab"],
)
def test_the_player_follows_a_dark_theme(page, html, darken):
    page.evaluate(AS_VS_CODE, html)
    expect(page.locator(".sv-player")).to_have_css("color-scheme", "light")
    page.evaluate(darken)
    expect(page.locator(".sv-player")).to_have_css("color-scheme", "dark")
