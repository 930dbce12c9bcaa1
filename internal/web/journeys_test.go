package web

import (
	"context"
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"energygen/internal/harness"
	"energygen/internal/solver/generate"
)

// drawn is true once the script has fitted the map to the screen, and it is at rest.
const drawn = `$("#drawing").viewBox.baseVal.width == $("#viewport").clientWidth && !$(".moving")`

func TestBrowserFromUploadToDownloads(t *testing.T) {
	t.Parallel()
	a := newIdleApp(t, Config{LoopbackOnly: true})
	b := a.openTab()
	b.visit("/")
	b.chooseFile("north.in", sample)
	b.click("#submit button")
	b.sees("#underway", "Next in the queue")
	b.until(`window.samePage = true`)
	a.work()
	b.sees("#energy", "35")
	b.until(`window.samePage && ` + drawn)

	const disc = `getComputedStyle($('#world [data-tower="2"] .disc')).transform`
	b.until(disc + ` == "matrix(1, 0, 0, 1, 0, 0)"`)
	b.click("#show-before")
	b.until(disc + ` == "matrix(-1, 0, 0, -1, 0, 0)" && !!$("#world .minus")`)

	b.do(chromedp.MouseClickXY(b.middle(`#world [data-tower="2"] .disc`)))
	b.sees("#why", "gives up 30 of passive energy and wins 40")
	b.sees("#alternatives", "180° initial25−10")
	b.until(`!!$("#world .range") && $("#tower-2").matches(".current") && $("#show-before").ariaCurrent == "true"`)
	b.click("#tower-3 a")
	b.sees("#why", "It has no partners")
	b.until(`!!$('#world [data-tower="3"]') && window.samePage`)

	for name, c := range map[string]struct{ link, want string }{
		"north-result.csv":   {"#result-csv", "\n2,2,2,180,0,180,-15,10,90 180 270\n"},
		"north-instance.txt": {"#instance-txt", sample},
		"north-map.svg":      {"#map-svg", "Tower 3 stays at 180°"},
	} {
		if got := b.download(c.link, name); !strings.Contains(got, c.want) {
			t.Errorf("%s is %q", name, got)
		}
	}
	b.click(`nav a[href="/jobs"]`)
	b.sees("#job-1", "north.in")
	if got := b.download("#csv", "jobs.csv"); !strings.Contains(got, "\n1,1,north.in,done,3,10,10,15,1,35,") {
		t.Errorf("jobs.csv is %q", got)
	}
}

func TestBrowserZoomsFromPictureToTowers(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	a.solved("", string(harness.Text(generate.Field(5000, 8, 1))))
	b := a.openTab()
	b.visit("/jobs/1")
	b.until(drawn + ` && !!$("#world image")`)
	moves := func(coordinate, comparison string, steps ...chromedp.Action[chromedp.Void]) {
		t.Helper()
		before, err := b.eval(`$("#drawing").dataset.` + coordinate)
		must(t, err)
		b.do(steps...)
		b.until(fmt.Sprintf(`%s && Number($("#drawing").dataset.%s) %s %s`, drawn, coordinate, comparison, before))
	}
	x, y := b.middle("#viewport")
	moves("x", "<", chromedp.DragAndDropXY(x, y, x+100, y))
	moves("y", ">", chromedp.Focus(chromedp.CSS("#viewport")), chromedp.KeyEvent(kb.ArrowUp))
	moves("span", ">", chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
		_, err := chromedp.Call(ctx, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: "mouseWheel", X: x, Y: y, DeltaX: 1, DeltaY: 50})
		return err
	}))
	fingers := func(kind input.DispatchTouchEventType, offsets ...float64) chromedp.Action[chromedp.Void] {
		touch := input.DispatchTouchEventParams{Type: kind, TouchPoints: []*input.TouchPoint{}}
		for i, offset := range offsets {
			touch.TouchPoints = append(touch.TouchPoints, &input.TouchPoint{X: x + offset, Y: y, ID: new(float64(i + 1))})
		}
		return chromedp.Func(func(ctx context.Context, _ *chromedp.Target) error {
			_, err := chromedp.Call(ctx, input.DispatchTouchEvent, touch)
			return err
		})
	}
	moves("span", "<", fingers("touchStart", -30, 30), fingers("touchMove", -60, 60), fingers("touchEnd"))
	moves("span", "<", chromedp.KeyEvent("+++"))
	b.do(chromedp.KeyEvent(kb.Enter))
	b.sees("#why", "with all other towers held as in the optimum")

	b.click("#list-turned")
	b.until(`!$("#towers tbody tr:not(.turned)")`)
	b.click("#last")
	b.until(`!$("#last") && location.search.includes("turned=1")`)
	b.click("#zoom-all")
	b.sees("#map-caption", "5,000 towers, coloured")
}

func TestBrowserWithoutScripts(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab()
	_, err := chromedp.Call(b.ctx, emulation.SetScriptExecutionDisabled, emulation.SetScriptExecutionDisabledParams{Value: true})
	must(t, err)
	b.visit("/")
	b.click(`a[href="/?sample=3"]`)
	b.sees("#text", "4 10 1000 1")
	b.click("#submit button")
	b.sees("#energy", "4,002")
	b.sees("time", "UTC")
	b.click("#tower-2 a")
	b.sees("#why", "1 partner within R")
	if got := b.download("#result-csv", "Sample-3-result.csv"); strings.Count(got, "\n") != 5 {
		t.Errorf("got %q", got)
	}
}

func TestBrowserRulerStaysOnItsPlateOnAPhone(t *testing.T) {
	t.Parallel()
	a := newApp(t)
	b := a.openTab()
	b.do(chromedp.EmulateViewport(390, 800))
	for i, side := range []int{10, 1_000_000, 1_000_000_000} {
		a.solved("", fmt.Sprintf("2 1 1 1  0 0 0  %d %d 0", side, side))
		b.visit(fmt.Sprint("/jobs/", i+1))
		b.until(drawn)
		b.until(`["text", "path"].every(part => $("#ruler " + part).getBoundingClientRect().right <= $("#ruler rect").getBoundingClientRect().right)`)
	}
}
