package web

import (
	"bytes"
	"fmt"
	"image"
	"image/png"
	"math"
	"net/http"
	"strconv"

	"github.com/labstack/echo/v4"

	"energygen/internal/english"
	"energygen/internal/scene"
	"energygen/internal/store"
	"energygen/views"
)

func (s *server) mapRoutes(r router) {
	r.get("/jobs/:id/map.svg", s.withJob(s.drawMap))
	r.get("/jobs/:id/map.png", s.withJob(s.paintMap))
}

func (s *server) drawMap(c echo.Context, job store.Job) error {
	place, size, err := parsePlace(c, job)
	if err != nil {
		return err
	}
	return s.withField(c, job, func(field scene.Field) error {
		if err := s.followSlider(c, job, field, &place); err != nil {
			return err
		}
		attach(c, svgType, job, "map.svg")
		return views.Drawing(newMap(field, place, size)).Render(c.Request().Context(), c.Response())
	})
}

func (s *server) paintMap(c echo.Context, job store.Job) error {
	place, size, err := parsePlace(c, job)
	if err != nil {
		return err
	}
	leave, err := s.limits.towers.enter(c, bytesPerTower*int64(job.Towers)+size.PictureBytes())
	if err != nil {
		return err
	}
	defer leave()
	field, err := s.field(c, job)
	if err != nil {
		return err
	}
	if err := s.followSlider(c, job, field, &place); err != nil {
		return err
	}
	encoded, err := encodePNG(field.Picture(viewOf(field, place, size), place.Before))
	if err != nil {
		return err
	}
	attach(c, "image/png", job, "map.png")
	// Ids are never reused, but another database may come to the same address.
	c.Response().Header().Set(echo.HeaderCacheControl, "private, max-age=60")
	return c.Blob(http.StatusOK, "image/png", encoded)
}

// followSlider turns a field to the piece that a place asks for. It needs no curve
// for a place that asks for none.
func (s *server) followSlider(c echo.Context, job store.Job, field scene.Field, place *views.Place) error {
	if place.Piece == 0 {
		return nil
	}
	curve, err := s.queue.Curve(c.Request().Context(), job)
	if err == nil {
		_, err = turnToPiece(job, field, curve, place)
	}
	return err
}

// encoders holds a token for each PNG encoder at work. One takes over a mebibyte
// however small its picture, so they are limited here, and no request needs room
// for one. None waits for a client.
var encoders = make(chan struct{}, 4)

func encodePNG(picture image.Image) ([]byte, error) {
	encoders <- struct{}{}
	defer func() { <-encoders }()
	var encoded bytes.Buffer
	err := (&png.Encoder{CompressionLevel: png.BestSpeed}).Encode(&encoded, picture)
	return encoded.Bytes(), err
}

// newMap lays out the map for a reader's place.
func newMap(field scene.Field, place views.Place, size scene.Size) views.Map {
	view := viewOf(field, place, size)
	return views.Map{Place: place, Scene: field.Scene(view, place.Tower), Closer: field.Closer(view, place.Tower)}
}

// viewOf returns the view that a place asks for, or leaves to us.
func viewOf(field scene.Field, place views.Place, size scene.Size) scene.View {
	switch {
	case place.View != nil:
		return *place.View
	case place.Whole:
		return field.Whole(size)
	case place.Tower != scene.None:
		return field.Showing(field.Home(size), place.Tower)
	default:
		return field.Home(size)
	}
}

// parsePlace reads the reader's place in a result, and the size of the map.
func parsePlace(c echo.Context, job store.Job) (views.Place, scene.Size, error) {
	place := views.Place{
		Job:        job.ID,
		TurnedOnly: c.QueryParam("turned") != "",
		Before:     c.QueryParam("show") == "before",
		Whole:      c.QueryParam("fit") == "all",
	}
	size := scene.DefaultSize
	var tower int
	for name, target := range map[string]*int{"tower": &tower, "page": &place.Page, "piece": &place.Piece, "w": &size.Width, "h": &size.Height} {
		value, err := positiveParam(c, name)
		if err != nil {
			return place, size, err
		} else if value != 0 {
			*target = int(min(value, math.MaxInt32))
		}
	}
	if place.Tower = tower - 1; tower > job.Towers {
		return place, size, echo.NewHTTPError(http.StatusNotFound,
			fmt.Sprintf("there is no tower %d; the job has %s", tower, english.Count(job.Towers, "tower")))
	}
	size.Width, size.Height = min(max(size.Width, scene.MinSide), scene.MaxSide), min(max(size.Height, scene.MinSide), scene.MaxSide)
	if c.QueryParam("span") == "" {
		return place, size, nil
	}

	view := scene.View{Size: size}
	for name, target := range map[string]*float64{"x": &view.X, "y": &view.Y, "span": &view.Span} {
		value, err := strconv.ParseFloat(c.QueryParam(name), 64)
		if err != nil || math.IsNaN(value) {
			return place, size, badRequest("a view of the map needs numbers for x, y and span")
		}
		*target = min(max(value, -scene.MaxSpan), scene.MaxSpan)
	}
	place.View = new(view.Zoomed(1))
	return place, size, nil
}
